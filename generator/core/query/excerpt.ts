const EXCERPT_WORDS = 28;
const LEAD_WORDS = 5;
// Chinese and Japanese put no spaces between words, so each of their characters is indexed as one.
const UNSPACED = /[\u3001-\u30ff\u3400-\u9fff\uff01-\uff9f]/g;

/** Words with one space between them, which is how Pagefind counts them; none is too long for it to split quickly. */
export const indexable = (text: string): string =>
  text
    .replace(UNSPACED, ' $& ')
    .replace(/[\s\p{Cc}\u200b]{2,}|[^\S ]|[\p{Cc}\u200b]/gu, ' ')
    .replace(/(?:^| )[^ ]{101,}/g, (long) => long.replace(/\S{100}(?=\S)/gu, '$& '))
    .trim()
    .toWellFormed();

/** Stands before a parameter's help in the indexed text. */
export const parameterMark = (name: string): string => `-${name}:`;

export interface Excerpt {
  /** Plain and matching text by turns, starting with plain. */
  parts: string[];
  /** The parameter in whose help the match lies. */
  parameter?: string;
}

/** The stretch of `text` with the most matches, which are given as positions of words. */
export function excerptOf(text: string, matches: number[]): Excerpt {
  const words = text.split(' ');
  const marked = new Set(matches);
  let best = 0;
  let highest = 0;
  for (const start of marked) {
    const different = new Set<string | undefined>();
    let run = 0;
    while (run < EXCERPT_WORDS && marked.has(start + run)) run++;
    for (let at = start; at < start + EXCERPT_WORDS - LEAD_WORDS; at++) {
      if (marked.has(at)) different.add(words[at]?.toLowerCase());
    }
    if (different.size + run > highest) [best, highest] = [start, different.size + run];
  }
  const mark = words.findLastIndex((word, at) => at <= best && /^-[^\s:]+:$/.test(word));
  const first = Math.max(0, mark, best - LEAD_WORDS);
  const parts = [first > Math.max(0, mark) ? '… ' : ''];
  for (const [at, word] of words.slice(first, first + EXCERPT_WORDS).entries()) {
    const gap = at === 0 || word.search(UNSPACED) === 0 ? '' : ' ';
    const inMatch = parts.length % 2 === 0;
    if (marked.has(first + at) === inMatch) parts.push(`${parts.pop()}${gap}${word}`);
    else if (inMatch) parts.push(gap + word);
    else parts.push(`${parts.pop()}${gap}`, word);
  }
  if (first + EXCERPT_WORDS < words.length) parts.push(parts.length % 2 ? `${parts.pop()} …` : ' …');
  return { parts, parameter: words[mark]?.slice(1, -1) };
}
