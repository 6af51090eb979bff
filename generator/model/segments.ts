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
