const EXCERPT_WORDS = 28;
const LEAD_WORDS = 5;
// Chinese and Japanese put no spaces between words, so each of their characters is indexed as one.
const UNSPACED = /[\u3001-\u30ff\u3400-\u9fff\uff01-\uff9f]/g;
// A run of white space or control characters, or a single one that is not a plain space.
const IRREGULAR_SPACE = /[\s\p{Cc}\u200b]{2,}|[^\S ]|[\p{Cc}\u200b]/gu;
// A word that `parameterMark` wrote: `-Path:`.
const PARAMETER_MARK = /^-[^\s:]+:$/;

/** Puts one space between words, as Pagefind counts them, and cuts words that are too long for it to split quickly. */
export const indexable = (text: string): string =>
  text
    .replace(UNSPACED, ' $& ')
    .replace(IRREGULAR_SPACE, ' ')
    .replace(/(?:^| )[^ ]{101,}/g, (long) => long.replace(/\S{100}(?=\S)/gu, '$& '))
    .trim()
    .toWellFormed();

/** The word that precedes a parameter's help in the indexed text. */
export const parameterMark = (name: string): string => `-${name}:`;

export interface Excerpt {
  /** Plain and matching text alternate, starting with plain text. */
  parts: string[];
  /** The parameter in whose help the match lies. */
  parameter?: string;
}

/** The match at which an excerpt would show the most distinct matching words, and the longest phrase. */
function bestMatchPosition(words: string[], marked: Set<number>): number {
  let best = 0;
  let highest = 0;
  for (const start of marked) {
    const different = new Set<string | undefined>();
    let run = 0;
    while (run < EXCERPT_WORDS && marked.has(start + run)) run++;
    for (let at = start; at < start + EXCERPT_WORDS - LEAD_WORDS; at++) {
      if (marked.has(at)) different.add(words[at]?.toLowerCase());
    }
    const score = different.size + run;
    if (score > highest) {
      best = start;
      highest = score;
    }
  }
  return best;
}

/** The stretch of `text` with the most matches, which are given as positions of words. */
export function excerptOf(text: string, matches: number[]): Excerpt {
  const words = text.split(' ');
  const marked = new Set(matches);
  const best = bestMatchPosition(words, marked);
  const mark = words.findLastIndex((word, at) => at <= best && PARAMETER_MARK.test(word));
  const first = Math.max(0, mark, best - LEAD_WORDS);
  const parts = [first > Math.max(0, mark) ? '… ' : ''];
  const extendLastPart = (more: string): void => {
    parts[parts.length - 1] += more;
  };
  const endsInMatch = (): boolean => parts.length % 2 === 0;
  for (const [at, word] of words.slice(first, first + EXCERPT_WORDS).entries()) {
    const gap = at === 0 || word.search(UNSPACED) === 0 ? '' : ' ';
    if (marked.has(first + at) === endsInMatch()) extendLastPart(gap + word);
    else if (endsInMatch()) parts.push(gap + word);
    else {
      extendLastPart(gap);
      parts.push(word);
    }
  }
  if (first + EXCERPT_WORDS < words.length) {
    if (endsInMatch()) parts.push(' …');
    else extendLastPart(' …');
  }
  return { parts, parameter: words[mark]?.slice(1, -1) };
}
