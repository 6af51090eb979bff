import type { HelpFormat } from '../../core/model/help.ts';
import { isWebUrl } from '../../core/model/urls.ts';
import type { Sentence } from '../../core/model/wording.ts';
import { codeSpan as code, codeBlock } from '../../core/prose/markdown-code.ts';
import { plainWords } from '../../core/prose/plain-words.ts';

// An underscore between letters is no mark, and `about_Topic` reads better without a backslash.
const MARK =
  /https?:\/\/[^\s<>]*[\w/]|[\\`*[\]<~|]|&(?=#?\w+;)|(?<![a-z\d])_|_(?![a-z\d])|#(?=\s*$)|(?<=www)\.|:(?=\/\/)/gi;
const BLOCK_START = /^(?:[#>+=:-]|\d+[.)])/;
const LAID_OUT = /^[ \t]|\S( {3}|\t)/m;

type Part = string | false | undefined;

const oneLine = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** Plain text as one line of Markdown that shows just that text. */
export const words = (text: string): string =>
  oneLine(text)
    .replace(MARK, (mark) => (mark.length > 1 ? `<${mark}>` : `\\${mark}`))
    .replace(BLOCK_START, (start) => `${start.slice(0, -1)}\\${start.at(-1)}`);

export { code, codeBlock };

export const blocks = (parts: Part[]): string => parts.filter(Boolean).join('\n\n');
export const bullets = (items: Part[]): string => items.flatMap((item) => (item ? `- ${item}` : [])).join('\n');
export const codeList = (items: string[]): string => items.map(code).join(', ');
export const fact = (label: string, value: Part): Part => value && `${label}: ${value}`;
export const documentOf = (title: string, parts: Part[]): string => `${blocks([`# ${words(title)}`, ...parts])}\n`;

/** Nothing, if there is nothing to put under the heading. */
export function section(title: string, parts: Part[]): Part {
  const body = blocks(parts);
  return body && `## ${title}\n\n${body}`;
}

/** Help as Markdown. Plain text keeps every character and line; what is laid out with spaces becomes a block. */
export function prose(text: string, format: HelpFormat): string {
  if (format === 'markdown') return text.trim();
  const paragraphs = text.split(/\n\s*\n/).filter((paragraph) => paragraph.trim());
  return blocks(
    paragraphs.map((paragraph) =>
      LAID_OUT.test(paragraph)
        ? codeBlock(paragraph.trimEnd(), 'text')
        : paragraph.trim().split('\n').map(words).join('  \n'),
    ),
  );
}

export const summary = (text: string, format: HelpFormat): string => words(plainWords(text, format));

export const sentence = (segments: Sentence): string =>
  segments
    .map((segment) => (typeof segment === 'string' ? segment.replace(/\S(.*\S)?/s, words) : code(segment.code)))
    .join('');

const percentEncoded = (character: string): string => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;

export function link(label: string, url: string): string {
  // A link cannot hold another, so an address in its label is written as text.
  const shown = words(label).replace(/(?<!\\)<(https?:[^>]*)>/gi, (_, address: string) =>
    address.replace(/[\\`*[\]~|_&]/g, '\\$&'),
  );
  return `[${shown}](${url.replace(/[()<>\\ ]/g, percentEncoded)})`;
}

/** A link only if the address, which comes from a module, is one that may be followed. */
export const webLink = (label: string, address: string): string =>
  isWebUrl(address) ? link(label || address, address) : words([label, address].filter(Boolean).join(' '));

export const listed = (item: string, note: string): string => (note ? `${item}: ${note}` : item);
