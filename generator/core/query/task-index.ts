/** The pages that have a term, by rising position in the search index, each with a weight from 1 to 255. */
export type Postings = [page: number, amount: number][];

/** A passage that explains an operator or a variable. */
export type SymbolPassage = [page: number, before: string, symbol: string, after: string];

/** The stored index of search by task. Postings stay packed until their term is looked up. */
export interface TaskIndex {
  /** Sorted, so that terms with the same prefix are adjacent. */
  terms: string[];
  /** For each term, the packed postings of its relevance to each page. */
  scores: string[];
  /** For each term, the packed postings of the share that it makes up of each page's name or keywords. */
  shares: string[];
  /** For each page, the titles of its examples. */
  examples: string[][];
  /** For each page, how likely it is to be meant, other things being equal, in percent. */
  priors: number[];
  /** The best passage of a symbol comes first. */
  symbols: SymbolPassage[];
}

/** The term under which a script is indexed for a command that it calls. `Get-Item` and `get item` give the same term. */
export const callTermOf = (name: string): string => `@${name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')}`;

export const MAX_WEIGHT = 255;
// The high bit of a byte, which says that another byte of the same number follows.
const CARRY = 128;

/** Packs postings into Base64: the distance from the previous page as a variable-length integer, then the weight. */
export function packPostings(postings: Postings): string {
  let bytes = '';
  let last = 0;
  for (const [page, weight] of postings) {
    let gap = page - last;
    for (; gap >= CARRY; gap = Math.floor(gap / CARRY)) bytes += String.fromCharCode(CARRY + (gap % CARRY));
    bytes += String.fromCharCode(gap, Math.max(1, Math.min(MAX_WEIGHT, Math.round(weight))));
    last = page;
  }
  return btoa(bytes);
}

export function visitPostings(packed: string, visit: (page: number, weight: number) => void): void {
  const bytes = atob(packed);
  let page = 0;
  let unit = 1;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes.charCodeAt(at);
    page += (byte % CARRY) * unit;
    if (byte >= CARRY) {
      unit *= CARRY;
      continue;
    }
    unit = 1;
    at++;
    visit(page, bytes.charCodeAt(at));
  }
}
