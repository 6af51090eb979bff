import { callTermOf, MAX_WEIGHT, type TaskIndex, visitPostings } from './task-index.ts';
import { CONFIDENCE, createQueryReader, type Interpretation, lowerBound, type QueryWord } from './task-words.ts';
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
  hasUnknownWord: boolean;
}

/** Ranks the pages that `isWanted` by what the words of a query ask for. `isName` says that they were a Verb-Noun. */
export type TaskSearch = (query: string, isWanted: (page: number) => boolean, isName?: boolean) => TaskResults;

// A page that scores less than this part of the best one shares only a stray word with the query.
const LEAST_SHARE_OF_BEST = 0.15;
// A word scores by its best interpretation, plus this share of its other interpretations.
const WEIGHT_OF_OTHER_INTERPRETATIONS = 0.15;
// A page's score grows by this share when the query covers its whole name.
const WHOLE_NAME_BONUS = 1.5;
const LEAST_COVERAGE_OF_GUESS = 0.5;

export function createTaskSearch({ terms, scores, shares, examples, priors }: TaskIndex): TaskSearch {
  const postingsOf = (lists: string[], term: string): string => {
    const at = lowerBound(terms, term);
    return terms[at] === term ? (lists[at] as string) : '';
  };
  const readQuery = createQueryReader(terms, (term) => postingsOf(shares, term) !== '');
  const perPage = (): Float32Array => new Float32Array(priors.length);

  /** Visits the pages that have all the terms, with the mean of the terms' scores. */
  function visitInterpretation(
    { terms: all, weight }: Interpretation,
    visit: (page: number, score: number) => void,
  ): void {
    const [sums, counts] = all.length > 1 ? [perPage(), perPage()] : [];
    for (const term of all) {
      visitPostings(postingsOf(scores, term), (page, score) => {
        if (!sums || !counts) return visit(page, score * weight);
        (sums[page] as number) += score;
        (counts[page] as number)++;
        if (counts[page] === all.length) visit(page, ((sums[page] as number) / all.length) * weight);
      });
    }
  }

  /** How much of each page's name the query covers. This ranks Remove-Item above Remove-ItemProperty. */
  function coverageOf(words: QueryWord[]): Float32Array {
    const weights = new Map<string, number>();
    for (const { terms: all, weight } of words.flatMap(({ interpretations }) => interpretations)) {
      for (const term of all)
        weights.set(term, Math.max(weights.get(term) ?? 0, Math.min(1, weight / CONFIDENCE.noun)));
    }
    const coverage = perPage();
    for (const [term, weight] of weights) {
      visitPostings(postingsOf(shares, term), (page, share) => {
        (coverage[page] as number) += (weight * share) / MAX_WEIGHT;
      });
    }
    return coverage;
  }

  function scoresOf(words: QueryWord[], isName: boolean): Float32Array {
    const [totals, matched] = [perPage(), perPage()];
    for (const { interpretations, optional } of words) {
      const [best, sum] = [perPage(), perPage()];
      for (const interpretation of interpretations) {
        visitInterpretation(interpretation, (page, score) => {
          best[page] = Math.max(best[page] as number, score);
          (sum[page] as number) += score;
        });
      }
      for (let page = 0; page < best.length; page++) {
        const score = best[page] as number;
        (totals[page] as number) +=
          score + WEIGHT_OF_OTHER_INTERPRETATIONS * Math.min(score, (sum[page] as number) - score);
        if (score > 0 && !optional) (matched[page] as number)++;
      }
    }
    const coverage = coverageOf(words);
    const needed = words.filter(({ optional }) => !optional).length;
    return totals.map((total, page) => {
      const wordsMatched = matched[page] as number;
      // Every Get- command shares a word with Get-Nothing, and is no guess at it.
      if (isName && (wordsMatched < needed || (coverage[page] as number) < LEAST_COVERAGE_OF_GUESS)) return 0;
      const nameBonus = WHOLE_NAME_BONUS * Math.min(1, coverage[page] as number) ** 2;
      return total * wordsMatched * (1 + nameBonus) * (priors[page] as number);
    });
  }

  /** The example whose title has the most query words. It must add to the name's words, and the two must cover most. */
  function exampleOf(words: QueryWord[], page: number, name: string): MatchedExample | undefined {
    const wordsIn = (text: string): QueryWord[] => {
      const has = new Set(textTerms(text));
      const isInText = ({ terms: all, weight }: Interpretation): boolean =>
        weight >= CONFIDENCE.verb && all.every((term) => has.has(term));
      return words.filter(({ interpretations, optional }) => !optional && interpretations.some(isInText));
    };
    const inName = wordsIn(name);
    const needed = words.filter(({ optional }) => !optional).length;
    let best: MatchedExample | undefined;
    let most = 0;
    for (const [at, title] of (examples[page] ?? []).entries()) {
      const found = wordsIn(title);
      const added = found.filter((word) => !inName.includes(word)).length;
      const coversMostWords = 2 * (added + inName.length) > needed;
      const score = added + found.length;
      if (added > 0 && coversMostWords && score > most) {
        best = { number: at + 1, title };
        most = score;
      }
    }
    return best;
  }

  return (query, isWanted, isName = false) => {
    const words = readQuery(query);
    const totals = scoresOf(words, isName).map((total, page) => (total > 0 && isWanted(page) ? total : 0));
    const best = totals.reduce((highest, total) => Math.max(highest, total), 0);
    // A script that calls the very command is a better answer than any guess.
    visitPostings(isName ? postingsOf(scores, callTermOf(query)) : '', (page, score) => {
      if (isWanted(page)) totals[page] = best + score;
    });
    const least = best * LEAST_SHARE_OF_BEST;
    const pages: number[] = [];
    for (let page = 0; page < totals.length; page++) if ((totals[page] as number) > least) pages.push(page);
    return {
      pages,
      compare: (a, b) => (totals[b] as number) - (totals[a] as number),
      exampleOf: (page, name) => exampleOf(words, page, name),
      hasUnknownWord: words.some(({ unknown }) => unknown),
    };
  };
}
