import type { PhrasingContent } from 'mdast';
import { formatHelpAddress } from './help-links.ts';
import { splitAtCodeSpans } from './reflow.ts';

// Plain text is searched only for Markdown that nobody writes by accident: bold text, links and pictures.

/** Two asterisks around words, but not the wildcards in a path. It captures the words. */
const BOLD =
  /(?<![\p{L}\p{N}*\\/])\*\*(?=[^*]{0,200}\p{L}{2})(?![\s.])([^*\\/]{0,200}[^\s*\\/])\*\*(?![\p{L}\p{N}*\\/]|\.\w)/u;
/** A URL, `#anchor`, `/path` or `file.md`, but not the `1` of a cast such as `[int](1)`. */
const ADDRESS =
  /(?:https?:\/\/|mailto:|xref:|#|\/\w)(?:[^\s()]|\([^\s()]{0,200}\)){1,2000}|[\w./%-]{1,200}\.(?:md|html|png|jpe?g|gif|svg)(?:#[\w-]{0,200})?/;
/** Bold text, `[label](address)` or `![label](address)`. */
const MARKUP = new RegExp(`${BOLD.source}|(!?)\\[([^[\\]]{1,300})\\]\\((${ADDRESS.source})\\)`, 'gu');

const textAndCode = (text: string): PhrasingContent[] =>
  splitAtCodeSpans(text).flatMap((value, at) => (value ? { type: at % 2 ? 'inlineCode' : 'text', value } : []));

function linkTargetOf(written: string): string {
  const name = /^https?:/.test(written) ? undefined : /([^/]+)\.md(#|$)/.exec(written)?.[1];
  return name ? formatHelpAddress({ name, module: '', fragment: '' }) : written;
}

/** A line of plain text as words, code in backticks, bold words and links. */
export function phrasesOfLine(line: string): PhrasingContent[] {
  if (!line.includes('**') && !line.includes('](')) return textAndCode(line);
  const groups: PhrasingContent[][] = [];
  let position = 0;
  let countedUpTo = 0;
  let backticks = 0;
  for (const match of line.matchAll(MARKUP)) {
    backticks += line.slice(countedUpTo, match.index).split('`').length - 1;
    countedUpTo = match.index;
    const isInCodeSpan = backticks % 2 === 1;
    if (isInCodeSpan) continue;
    groups.push(textAndCode(line.slice(position, match.index)), [nodeOfMarkup(match)]);
    position = match.index + match[0].length;
  }
  return [...groups.flat(), ...textAndCode(line.slice(position))];
}

function nodeOfMarkup([, boldText, pictureMark, label = '', address = '']: RegExpExecArray): PhrasingContent {
  if (boldText) return { type: 'strong', children: phrasesOfLine(boldText) };
  if (pictureMark) return { type: 'image', alt: label, url: address };
  return { type: 'link', url: linkTargetOf(address), children: phrasesOfLine(label) };
}
