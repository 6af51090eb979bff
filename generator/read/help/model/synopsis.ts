import { joinParagraphs } from './command-help.ts';

// A quote, a list, a table, a picture, a heading, code, or a label in bold.
const ASIDE =
  /^\s*(>|[-*+] |\d+\. |\||\[?!\[|#+ |```|~~~|(\*\*|__)[^*\n]{1,60}(:\2|\2:|\2\s*$)|(Required Permissions|Applies to)\b)/i;
const LIST = /^\s*[-*+] /;

/** Of the blocks under a synopsis heading, those that say what the command does, and what was put around them. */
export function separateSynopsis(blocks: string[]): { synopsis: string; preamble: string } {
  const isLast = (at: number): boolean => blocks.slice(at + 1, at + 20).every((block) => ASIDE.test(block));
  const titlesList = (block: string, at: number): boolean =>
    LIST.test(blocks[at + 1] ?? '') && !/\.$/.test(block) && !isLast(at);
  const { aside = [], plain } = Object.groupBy(blocks, (block, at) =>
    ASIDE.test(block) || titlesList(block, at) ? 'aside' : 'plain',
  );
  return plain
    ? { synopsis: joinParagraphs(plain), preamble: joinParagraphs(aside) }
    : { synopsis: joinParagraphs(blocks), preamble: '' };
}
