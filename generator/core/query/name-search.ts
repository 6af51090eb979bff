import { fold, sameName } from '../model/names.ts';
import { SITE_PAGES } from '../model/urls.ts';
import { count } from '../model/wording.ts';
import { firstInOrder } from './first-in-order.ts';
import { type Hit, pageAddress, pageHit } from './hit.ts';
import { type Candidate, candidateOf, GRADE, nameGrader, typoGrader } from './name-grades.ts';
import { isAliasMatch, matchKindOf, parameterNameGrader } from './parameter-search.ts';
import { rowUrl } from './rows.ts';
import { type IndexedPage, type ParameterNames, type SearchIndex, valueAt } from './search-index.ts';
import { formatTerms } from './terms.ts';

export interface NameMatch {
  grade: number;
  /** Among equal grades, the shorter name comes first. */
  length: number;
  /** A function, because only the best few matches become hits. */
  hit(): Hit;
  page?: IndexedPage;
}

type PageMatch = { grade: number; page: IndexedPage };

/** The unsorted matches for `typed`, which is in lower case. `module` limits the search to one module. */
export type NameSearch = (typed: string, module?: string) => NameMatch[];

// Among pages, a few parameter names are a hint; more would bury the pages.
const PARAMETERS_AMONG_PAGES = 4;
// Indexed by `matchKindOf`: no match, exact, prefix, substring.
const PARAMETER_GRADES = [0, GRADE.parameter, GRADE.parameterPrefix, GRADE.insideParameter];

export const bestNames = (found: NameMatch[], limit: number): NameMatch[] =>
  firstInOrder(found, limit, (a, b) => a.grade - b.grade || a.length - b.length);

export function createNameSearch(index: SearchIndex, searchLanguage: NameSearch): NameSearch {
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

  function findParameters(
    grader: (spelling: ParameterNames) => number,
    scope: Candidate[],
    module?: string,
  ): NameMatch[] {
    const inScope = module ? scope.flatMap(({ page }) => rowsOf(page).map((row) => valueAt(spellings, row))) : null;
    const best = new Map<string, NameMatch>();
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

  function findPages(scope: Candidate[], grader: (candidate: Candidate) => number): PageMatch[] {
    const found: PageMatch[] = [];
    for (const candidate of scope) {
      const grade = grader(candidate);
      if (grade) found.push({ grade, page: candidate.page });
    }
    return found;
  }

  function findNames(typed: string, scope: Candidate[], module: string | undefined): NameMatch[] {
    const startsWithDash = typed[0] === '-';
    const gradeName = parameterNameGrader(typed);
    const gradeTypos = typoGrader(typed);
    // Half a grade puts an alias behind a name.
    const parameterGrade = (grade: number): number =>
      grade && (PARAMETER_GRADES[matchKindOf(grade)] as number) + (isAliasMatch(grade) ? 0.5 : 0);
    let parameters = findParameters((spelling) => parameterGrade(gradeName(spelling)), scope, module);
    let found = findPages(scope, nameGrader(typed)).filter(({ grade }) => !startsWithDash || grade <= GRADE.alias);
    const inLanguage = searchLanguage(typed, module);
    if (found.length + parameters.length + inLanguage.length === 0) {
      if (!startsWithDash) found = findPages(scope, ({ letters, noun }) => gradeTypos(letters, noun));
      if (found.length === 0) parameters = findParameters(([name]) => gradeTypos(fold(name), ''), scope, module);
    }
    const graded = found.map(({ grade, page }): NameMatch => {
      const byAlias = grade === GRADE.alias || grade === GRADE.aliasPrefix;
      const alias = byAlias ? page.aliases.toSorted().find((name) => fold(name).startsWith(typed)) : undefined;
      return { grade, length: sortLengthOf(page), hit: () => ({ ...pageHit(page), alias }), page };
    });
    return graded.concat(inLanguage, found.length > 0 ? bestNames(parameters, PARAMETERS_AMONG_PAGES) : parameters);
  }

  /**
   * For `gci -rec`: searches the parameters of the best-matching commands. As in PowerShell, dynamic ones come second.
   */
  function findOwnParameters(command: string, parameter: string, scope: Candidate[]): NameMatch[] {
    const gradeTypos = typoGrader(command);
    let found = findPages(scope, nameGrader(command));
    if (found.length === 0) found = findPages(scope, ({ letters, noun }) => gradeTypos(letters, noun));
    const best = found.reduce((lowest, { grade }) => Math.min(lowest, grade), Infinity);
    const owners = found.filter(({ grade }) => grade === best).map(({ page }) => page);
    const grader = parameterNameGrader(parameter);
    return owners.flatMap((page) =>
      rowsOf(page).flatMap((row): NameMatch[] => {
        const grade = grader(valueAt(spellings, row));
        // A fraction, so that all these matches stay ahead of the next grade.
        const place = (2 * matchKindOf(grade) + (valueAt(traits, row).dynamic ? 1 : 0)) / 10;
        return grade ? [{ grade: GRADE.ownParameter + place, length: sortLengthOf(page), hit: () => rowHit(row) }] : [];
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

/** Shorter names come first, and a Get- command before others of the same length. */
const sortLengthOf = ({ name }: IndexedPage): number => name.length - (name.startsWith('Get-') ? 0.5 : 0);
