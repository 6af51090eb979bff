import { MOST_AMOUNT, type TaskIndex, visitPostings } from './task-index.ts';
import { createQueryReader, placeOf, type Reading, SURE, type TypedWord } from './task-words.ts';
import { textTerms } from './words.ts';

export interface MatchedExample {
  /** From 1, as the page numbers it. */
  number: number;
  title: string;
}

export interface TaskResults {
  /** Positions of pages, in no order. */
  pages: number[];
  /** Puts the better page first. */
  compare(a: number, b: number): number;
  exampleOf(page: number, name: string): MatchedExample | undefined;
}

/** Ranks the pages that `isWanted` by what the words of a query ask for. */
export type TaskSearch = (query: string, isWanted: (page: number) => boolean) => TaskResults;

// A page that scores less than this part of the best one shares only a stray word with the query.
const LEAST_PART = 0.15;
// A word counts by its best reading, and by this much of its others.
const OTHER_READINGS = 0.15;
// What is added, as a factor, when the words account for all of a name.
const WHOLE_NAME = 1.5;

export function createTaskSearch({ terms, scores, shares, examples, priors }: TaskIndex): TaskSearch {
  const listOf = (lists: string[], term: string): string => {
    const at = placeOf(terms, term);
    return terms[at] === term ? (lists[at] as string) : '';
  };
  const readQuery = createQueryReader(terms, (term) => listOf(shares, term) !== '');
  const perPage = (): Float32Array => new Float32Array(priors.length);

  function visitReading({ terms: all, weight }: Reading, visit: (page: number, score: number) => void): void {
    const [sums, counts] = all.length > 1 ? [perPage(), perPage()] : [];
    for (const term of all) {
      visitPostings(listOf(scores, term), (page, amount) => {
        if (!sums || !counts) return visit(page, amount * weight);
        (sums[page] as number) += amount;
        if (++(counts[page] as number) === all.length) visit(page, ((sums[page] as number) / all.length) * weight);
      });
    }
  }

  /** How much of each page's name the words account for. It is what puts Remove-Item before Remove-ItemProperty. */
  function coverageOf(words: TypedWord[]): Float32Array {
    const weights = new Map<string, number>();
    for (const { terms: all, weight } of words.flatMap(({ readings }) => readings)) {
      for (const term of all) weights.set(term, Math.max(weights.get(term) ?? 0, Math.min(1, weight / SURE.noun)));
    }
    const coverage = perPage();
    for (const [term, weight] of weights) {
      visitPostings(listOf(shares, term), (page, share) => {
        (coverage[page] as number) += (weight * share) / MOST_AMOUNT;
      });
    }
    return coverage;
  }

  function scoresOf(words: TypedWord[]): Float32Array {
    const [totals, matched] = [perPage(), perPage()];
    for (const { readings, optional } of words) {
      const [best, sum] = [perPage(), perPage()];
      for (const reading of readings) {
        visitReading(reading, (page, score) => {
          best[page] = Math.max(best[page] as number, score);
          (sum[page] as number) += score;
        });
      }
      for (let page = 0; page < best.length; page++) {
        const score = best[page] as number;
        (totals[page] as number) += score + OTHER_READINGS * Math.min(score, (sum[page] as number) - score);
        if (score > 0 && !optional) (matched[page] as number)++;
      }
    }
    const coverage = coverageOf(words);
    return totals.map(
      (total, page) =>
        total *
        (matched[page] as number) *
        (1 + WHOLE_NAME * Math.min(1, coverage[page] as number) ** 2) *
        (priors[page] as number),
    );
  }

  /** The example with the most words, if it adds to those of the name, and the two have most of the query. */
  function exampleOf(words: TypedWord[], page: number, name: string): MatchedExample | undefined {
    const wordsIn = (text: string): TypedWord[] => {
      const has = new Set(textTerms(text));
      const isThere = ({ terms: all, weight }: Reading): boolean =>
        weight >= SURE.verb && all.every((term) => has.has(term));
      return words.filter(({ readings, optional }) => !optional && readings.some(isThere));
    };
    const explained = wordsIn(name);
    const needed = words.filter(({ optional }) => !optional).length;
    let best: MatchedExample | undefined;
    let most = 0;
    for (const [at, title] of (examples[page] ?? []).entries()) {
      const found = wordsIn(title);
      const fresh = found.filter((word) => !explained.includes(word)).length;
      if (fresh > 0 && 2 * (fresh + explained.length) > needed && fresh + found.length > most)
        [best, most] = [{ number: at + 1, title }, fresh + found.length];
    }
    return best;
  }

  return (query, isWanted) => {
    const words = readQuery(query);
    const totals = scoresOf(words).map((total, page) => (total > 0 && isWanted(page) ? total : 0));
    const least = totals.reduce((best, total) => Math.max(best, total), 0) * LEAST_PART;
    const pages: number[] = [];
    for (let page = 0; page < totals.length; page++) if ((totals[page] as number) > least) pages.push(page);
    return {
      pages,
      compare: (a, b) => (totals[b] as number) - (totals[a] as number),
      exampleOf: (page, name) => exampleOf(words, page, name),
    };
  };
}
