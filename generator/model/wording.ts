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
