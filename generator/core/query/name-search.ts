import { fold, sameName } from '../model/names.ts';
import { SITE_PAGES } from '../model/urls.ts';
import { count } from '../model/wording.ts';
import { firstInOrder } from './first-in-order.ts';
import { type Hit, pageAddress, pageHit } from './hit.ts';
import { type Candidate, candidateOf, GRADE, nameGrader, slipGrader } from './name-grades.ts';
import { spellingGrader } from './parameter-search.ts';
import { rowUrl } from './rows.ts';
import { type IndexedPage, type SearchIndex, type Spelling, valueAt } from './search-index.ts';
import { formatTerms } from './terms.ts';

export interface Graded {
  grade: number;
  /** Breaks the ties of a grade. */
  length: number;
  /** Only the best few are made. */
  hit(): Hit;
  page?: IndexedPage;
}

type Found = { grade: number; page: IndexedPage };

/** What matches `typed`, which is in lower case, in no order. `module` keeps that to one module. */
export type NameSearch = (typed: string, module?: string) => Graded[];

// Among pages, a few parameter names are a hint; more would bury the pages.
const PARAMETERS_AMONG_PAGES = 4;
const PARAMETER_GRADES = [0, GRADE.parameter, GRADE.parameterPrefix, GRADE.insideParameter];

export const bestNames = (found: Graded[], limit: number): Graded[] =>
  firstInOrder(found, limit, (a, b) => a.grade - b.grade || a.length - b.length);

export function createNameSearch(index: SearchIndex): NameSearch {
  const { pages, spellings, traits } = index;
  const candidates = pages.distinct.map(candidateOf);

  function rowHit(row: number): Hit {
    const page = valueAt(pages, row);
    const { name, module } = page;
    const [parameter] = valueAt(spellings, row);
    const detail = valueAt(traits, row).type;
    return {
      title: `${name} -${parameter}`,
      url: rowUrl(index, row),
      kind: 'parameter',
      module,
      detail,
      page,
      parameter,
    };
  }

  /** A parameter's name leads to its command, or to the table of all the commands that have it. */
  function parameterHit(name: string, module: string | undefined): Hit {
    const same = spellings.distinct.map(([other]) => other.length === name.length && sameName(other, name));
    const rows: number[] = [];
    for (let row = 0; row < spellings.ofRow.length; row++) {
      if (same[spellings.ofRow[row] as number] && (!module || valueAt(pages, row).module === module)) rows.push(row);
    }
    if (rows.length === 1) return rowHit(rows[0] as number);
    const query = formatTerms([{ value: `-${name}` }, ...(module ? [{ filter: 'module', value: module }] : [])]);
    const detail = `In ${count(rows.length, 'command')}`;
    return { title: `-${name}`, url: pageAddress(SITE_PAGES.parameters, query), kind: 'parameter', detail };
  }

  function findParameters(grader: (spelling: Spelling) => number, scope: Candidate[], module?: string): Graded[] {
    const inScope = module ? scope.flatMap(({ page }) => rowsOf(page).map((row) => valueAt(spellings, row))) : null;
    const best = new Map<string, Graded>();
    for (const spelling of inScope ?? spellings.distinct) {
      const grade = grader(spelling);
      if (!grade) continue;
      const [name] = spelling;
      if (grade < (best.get(fold(name))?.grade ?? Infinity)) {
        best.set(fold(name), { grade, length: name.length, hit: () => parameterHit(name, module) });
      }
    }
    return [...best.values()];
  }

  function findPages(scope: Candidate[], grader: (candidate: Candidate) => number): Found[] {
    const found: Found[] = [];
    for (const candidate of scope) {
      const grade = grader(candidate);
      if (grade) found.push({ grade, page: candidate.page });
    }
    return found;
  }

  function findNames(typed: string, scope: Candidate[], module: string | undefined): Graded[] {
    const dashed = typed[0] === '-';
    const bySpelling = spellingGrader(typed);
    const slips = slipGrader(typed);
    // Half a grade puts an alias behind a name.
    const parameterGrade = (grade: number): number =>
      grade && (PARAMETER_GRADES[(grade + 1) >> 1] as number) + (grade % 2 ? 0 : 0.5);
    let parameters = findParameters((spelling) => parameterGrade(bySpelling(spelling)), scope, module);
    let found = findPages(scope, nameGrader(typed)).filter(({ grade }) => !dashed || grade <= GRADE.alias);
    if (found.length + parameters.length === 0) {
      if (!dashed) found = findPages(scope, ({ letters, noun }) => slips(letters, noun));
      if (found.length === 0) parameters = findParameters(([name]) => slips(fold(name), ''), scope, module);
    }
    const graded = found.map(({ grade, page }): Graded => {
      const byAlias = grade === GRADE.alias || grade === GRADE.aliasPrefix;
      const alias = byAlias ? page.aliases.toSorted().find((one) => fold(one).startsWith(typed)) : undefined;
      return { grade, length: lengthOf(page), hit: () => ({ ...pageHit(page), alias }), page };
    });
    return graded.concat(found.length > 0 ? bestNames(parameters, PARAMETERS_AMONG_PAGES) : parameters);
  }

  /** `gci -rec`: the parameter among those of the best commands. As in PowerShell, a dynamic one comes second. */
  function findOwnParameters(command: string, parameter: string, scope: Candidate[]): Graded[] {
    const slips = slipGrader(command);
    let found = findPages(scope, nameGrader(command));
    if (found.length === 0) found = findPages(scope, ({ letters, noun }) => slips(letters, noun));
    const best = found.reduce((lowest, { grade }) => Math.min(lowest, grade), Infinity);
    const owners = found.filter(({ grade }) => grade === best).map(({ page }) => page);
    const grader = spellingGrader(parameter);
    return owners.flatMap((page) =>
      rowsOf(page).flatMap((row): Graded[] => {
        const grade = grader(valueAt(spellings, row));
        const step = (grade + 1) & ~1;
        const place = (step + (valueAt(traits, row).dynamic ? 1 : 0)) / 10;
        return grade ? [{ grade: GRADE.ownParameter + place, length: lengthOf(page), hit: () => rowHit(row) }] : [];
      }),
    );
  }

  return (typed, module) => {
    const scope = module ? candidates.filter(({ page }) => page.module === module) : candidates;
    const [command = '', ...parameters] = typed.split(/\s+(?=-)/);
    const last = parameters.at(-1)?.split(/[\s:]/)[0];
    let found = last ? findOwnParameters(command, last, scope) : [];
    if (found.length === 0 && typed) found = findNames(typed, scope, module);
    if (found.length === 0 && last) found = findNames(command, scope, module);
    return found;
  };
}

const rowsOf = ({ firstRow, rows }: IndexedPage): number[] => Array.from({ length: rows }, (_, at) => firstRow + at);

/** Shorter names come first, and of equally long ones the command that only reads. */
const lengthOf = ({ name }: IndexedPage): number => name.length - (name.startsWith('Get-') ? 0.5 : 0);
