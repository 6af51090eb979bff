import type { PhrasingContent } from 'mdast';
import { formatHelpAddress } from './help-links.ts';
import { splitAtCodeSpans } from './reflow.ts';

// The Markdown that nobody writes by accident. A path such as src/**/bin and a cast such as [int](1) are not among it.
const BOLD =
  /(?<![\p{L}\p{N}*\\/])\*\*(?=[^*]{0,200}\p{L}{2})(?![\s.])([^*\\/]{0,200}[^\s*\\/])\*\*(?![\p{L}\p{N}*\\/]|\.\w)/u;
const ADDRESS =
  /(?:https?:\/\/|mailto:|xref:|#|\/\w)(?:[^\s()]|\([^\s()]{0,200}\)){1,2000}|[\w./%-]{1,200}\.(?:md|html|png|jpe?g|gif|svg)(?:#[\w-]{0,200})?/;
const MARKUP = new RegExp(`${BOLD.source}|(!?)\\[([^[\\]]{1,300})\\]\\((${ADDRESS.source})\\)`, 'gu');

const plain = (text: string): PhrasingContent[] =>
  splitAtCodeSpans(text).flatMap((value, at) => (value ? { type: at % 2 ? 'inlineCode' : 'text', value } : []));

function addressOf(written: string): string {
  const name = /^https?:/.test(written) ? undefined : /([^/]+)\.md(#|$)/.exec(written)?.[1];
  return name ? formatHelpAddress({ name, module: '', fragment: '' }) : written;
}

/** A line of plain text as words, code in backticks, bold words and links. */
export function phrasesOfLine(line: string): PhrasingContent[] {
  if (!line.includes('**') && !line.includes('](')) return plain(line);
  const groups: PhrasingContent[][] = [];
  let [done, counted, backticks] = [0, 0, 0];
  for (const { 0: whole, 1: bold, 2: isPicture, 3: label = '', 4: address = '', index } of line.matchAll(MARKUP)) {
    backticks += line.slice(counted, index).split('`').length - 1;
    counted = index;
    if (backticks % 2) continue;
    const node: PhrasingContent = bold
      ? { type: 'strong', children: phrasesOfLine(bold) }
      : isPicture
        ? { type: 'image', alt: label, url: address }
        : { type: 'link', url: addressOf(address), children: phrasesOfLine(label) };
    groups.push(plain(line.slice(done, index)), [node]);
    done = index + whole.length;
  }
  return [...groups.flat(), ...plain(line.slice(done))];
}
