export const count = (amount: number, noun: string, plural = `${noun}s`): string =>
  `${amount.toLocaleString('en-US')} ${amount === 1 ? noun : plural}`;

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

/** A piece of a sentence: words, or code that a page sets in `<code>`. Both are plain text, never markup. */
export type Segment = string | { code: string };
export type Sentence = Segment[];

export const code = (text: string): Segment => ({ code: text });

/** "`a`, `b` or `c`". */
export const codeSeries = (items: readonly string[], conjunction: 'and' | 'or'): Sentence =>
  items.flatMap((item, at) => {
    if (at === 0) return [code(item)];
    return [at === items.length - 1 ? ` ${conjunction} ` : ', ', code(item)];
  });

/** A sentence as plain text, for the terminal. */
export const sentenceText = (sentence: Sentence): string =>
  sentence.map((segment) => (typeof segment === 'string' ? segment : segment.code)).join('');
