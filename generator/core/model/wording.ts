// Not toLocaleString, whose first call takes half as long as Node does to start.
export const count = (amount: number, noun: string, plural = `${noun}s`): string =>
  `${`${amount}`.replace(/(?<=^\d+)(?=(\d{3})+(\.|$))/g, ',')} ${amount === 1 ? noun : plural}`;

/** One line of at most `longest` characters and an ellipsis, cut between words. */
export function abridged(text: string, longest: number): string {
  const line = text.replace(/\s+/g, ' ').trim();
  return line.length > longest
    ? `${line
        .slice(0, longest)
        .replace(/[,.;:]? \S*$/, '')
        .toWellFormed()}…`
    : line;
}

/** "a", "a or b", "a, b or c". */
export const series = (items: readonly string[], conjunction: 'and' | 'or'): string =>
  items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;

/** "a, b and 7 more". Never "1 more", which is no shorter than the name. */
export const someOf = (names: readonly string[], most = 5): string =>
  series(names.length > most + 1 ? [...names.slice(0, most), `${names.length - most} more`] : names, 'and');

/** A piece of a sentence: words, code or a link. All are plain text, never markup. */
export type Segment = string | { code: string; href?: string } | { text: string; href: string };
export type Sentence = Segment[];

export const code = (text: string, href?: string): Segment => (href ? { code: text, href } : { code: text });

/** Without an address, it is only its words. */
export const link = (text: string, href: string | undefined): Segment => (href ? { text, href } : text);

export const joined = (items: readonly Segment[], separator = ', '): Sentence =>
  items.flatMap((item, at) => (at === 0 ? [item] : [separator, item]));

/** "`a`, `b` or `c`". */
export const codeSeries = (items: readonly string[], conjunction: 'and' | 'or'): Sentence =>
  joined(items.map((item) => code(item))).map((segment, at, all) =>
    at === all.length - 2 ? ` ${conjunction} ` : segment,
  );

/** A sentence as plain text, for the terminal. */
export const sentenceText = (sentence: Sentence): string =>
  sentence
    .map((segment) => (typeof segment === 'string' ? segment : 'code' in segment ? segment.code : segment.text))
    .join('');

export const capitalised = (words: string): string => words.charAt(0).toUpperCase() + words.slice(1);
