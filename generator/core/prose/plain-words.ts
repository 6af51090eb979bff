import type { HelpFormat } from '../model/help.ts';
import { mapCodeSpans } from './reflow.ts';

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ' };
const FENCE_LINE = /^[ \t>]*(```+|~~~)[ \w#+-]*$/gm;
const BLOCK_MARKS = /^[ \t>]*(\[![A-Za-z]+\]|#{1,6} |[-*+] |[-|: ]{3,}$)?/gm;
const LINK = /(?<!\\)!?\[((?:[^[\]]|\[[^[\]]{0,100}\]){0,500})\]\((?:[^()]|\([^()]{0,100}\)){0,1000}\)/g;
const EMPHASIS =
  /(?<![\\*])(\*{1,3}|~~)(?=[^\s*])([^*]{0,500}?[^\s\\*])\1|(?<![\w\\])(__?)(?=[^\s_])(.{0,500}?[^\s\\])\3(?!\w)/gs;
// These stand for themselves, so they are set aside while the marks around them go.
const LITERAL = /\\([!-/:-@[-`{-~])|(?<!`)(`{1,3})(?!`)(.{1,1000}?)(?<!`)\2(?!`)|\uE000/gs;

const same = (text: string): string => text;

function withoutMarkdown(markdown: string): string {
  const literals: string[] = [];
  return markdown
    .replace(FENCE_LINE, '')
    .replace(LITERAL, (all, escaped, _ticks, code) => `\uE000${literals.push(escaped ?? code ?? all) - 1};`)
    .replace(BLOCK_MARKS, '')
    .replace(LINK, '$1')
    .replace(EMPHASIS, '$2$4')
    .replace(EMPHASIS, '$2$4')
    .replace(/<(https?:[^\s<>]+)>|<\/?(?:kbd|su[bp])>/g, '$1')
    .replace(/<br ?\/?>|\\$|^\||\|$/gm, ' ')
    .replace(/&(amp|lt|gt|quot|apos|nbsp);/g, (_, name) => ENTITIES[name] as string)
    .replace(/\uE000(\d+);/g, (_, index) => literals[Number(index)] ?? '');
}

/** Help as one line of words without Markdown's marks, for search, previews and the terminal. */
export function plainWords(text: string, format: HelpFormat): string {
  const words = format === 'markdown' ? withoutMarkdown(text) : mapCodeSpans(text.replace(FENCE_LINE, ''), same, same);
  return words.replace(/\s+/g, ' ').trim();
}
