import type { Postings } from './task-index.ts';

/** `k` limits what repeating a term adds, `b` penalises long fields, and `d` is the least that a match counts. */
export interface Bm25Settings {
  k: number;
  b: number;
  d: number;
}

/** One field of every page, such as the synopsis. Each text holds terms separated by spaces. */
export interface WeightedField {
  weight: number;
  texts: string[];
}

/** How often each page has each term, and each page's length in distinct terms. An empty text has the length 1. */
function countTerms(texts: string[]): { counts: Map<string, Postings>; lengths: number[] } {
  const counts = new Map<string, Postings>();
  const lengths = texts.map((text, page) => {
    let length = 0;
    for (const term of text.split(' ')) {
      const postings = counts.get(term);
      const last = postings?.at(-1);
      if (last?.[0] === page) {
        last[1]++;
        continue;
      }
      length++;
      if (postings) postings.push([page, 1]);
      else counts.set(term, [[page, 1]]);
    }
    return length;
  });
  counts.delete('');
  return { counts, lengths };
}

/** The relevance of each term to each page that has it: the weighted sum of its BM25+ scores in the fields. */
export function scoreTerms(fields: WeightedField[], { k, b, d }: Bm25Settings): Map<string, Map<number, number>> {
  const scores = new Map<string, Map<number, number>>();
  for (const { weight, texts } of fields) {
    const { counts, lengths } = countTerms(texts);
    const meanLength = lengths.reduce((sum, length) => sum + length, 0) / texts.length;
    for (const [term, postings] of counts) {
      const rarity = Math.log(1 + (texts.length - postings.length + 0.5) / (postings.length + 0.5));
      const byPage = scores.get(term) ?? new Map<number, number>();
      scores.set(term, byPage);
      for (const [page, count] of postings) {
        const lengthFactor = 1 - b + (b * (lengths[page] as number)) / meanLength;
        const score = rarity * (d + (count * (k + 1)) / (count + k * lengthFactor));
        byPage.set(page, (byPage.get(page) ?? 0) + weight * score);
      }
    }
  }
  return scores;
}
