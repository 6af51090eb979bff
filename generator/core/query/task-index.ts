/** Pages, by their positions in the search index and in that order, each with a number from 1 to 255. */
export type Postings = [page: number, amount: number][];

/** What search by task knows, as it is stored. A list of postings stays text until its term is asked for. */
export interface TaskIndex {
  /** In order, so that those with one start are neighbours. */
  terms: string[];
  /** For each term, how much it says about the pages that have it. */
  scores: string[];
  /** For each term, how much it is of the names, or keywords, that have it. */
  shares: string[];
  /** For each page, what its examples are about. */
  examples: string[][];
  /** For each page, how likely it is to be meant, other things being equal, in percent. */
  priors: number[];
}

export const MOST_AMOUNT = 255;
const CARRY = 128;

/** Each page is its distance from the one before, in digits of seven bits; its amount follows. */
export function packPostings(postings: Postings): string {
  let bytes = '';
  let last = 0;
  for (const [page, amount] of postings) {
    let gap = page - last;
    for (; gap >= CARRY; gap = Math.floor(gap / CARRY)) bytes += String.fromCharCode(CARRY + (gap % CARRY));
    bytes += String.fromCharCode(gap, Math.max(1, Math.min(MOST_AMOUNT, Math.round(amount))));
    last = page;
  }
  return btoa(bytes);
}

export function visitPostings(packed: string, visit: (page: number, amount: number) => void): void {
  const bytes = atob(packed);
  let page = 0;
  let unit = 1;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes.charCodeAt(at);
    page += (byte % CARRY) * unit;
    unit = byte < CARRY ? 1 : unit * CARRY;
    if (byte < CARRY) visit(page, bytes.charCodeAt(++at));
  }
}
