import { fold } from '../model/names.ts';
import { commonParameterHit, pageHit } from './hit.ts';
import { GRADE } from './name-grades.ts';
import type { NameMatch, NameSearch } from './name-search.ts';
import { matchKindOf, parameterNameGrader } from './parameter-search.ts';
import { passageUrl } from './passage.ts';
import type { IndexedPage, SearchIndex } from './search-index.ts';
import type { SymbolPassage } from './task-index.ts';

// Indexed by `matchKindOf`: no match, exact, prefix.
const COMMON_GRADES = [0, GRADE.commonParameter, GRADE.parameterPrefix];
// The last parameter of `-ea` or of `Get-Item -ErrorAction Stop`.
const LAST_PARAMETER = /(?:^|\s)(-[^\s:]+)[^-]*$/;

/** Finds what belongs to the language and to no command: the common parameters, operators and variables. */
export function createLanguageSearch({ pages, common }: SearchIndex, passages: SymbolPassage[]): NameSearch {
  const bySymbol = Map.groupBy(passages, ([, , symbol]) => fold(symbol));

  function findCommonParameters(typed: string): NameMatch[] {
    const dashed = LAST_PARAMETER.exec(typed)?.[1];
    const gradeSpelling = parameterNameGrader(dashed ?? typed);
    return common.flatMap((parameter): NameMatch[] => {
      const [name] = parameter.names;
      // Without a dash only the whole name counts: `db` and `error` mean other things.
      if (!dashed && typed !== fold(name)) return [];
      const grade = COMMON_GRADES[matchKindOf(gradeSpelling(parameter.names))];
      return grade ? [{ grade, length: name.length, hit: () => commonParameterHit(parameter) }] : [];
    });
  }

  function findSymbol(typed: string, module: string | undefined): NameMatch[] {
    const grade = /^-[a-z]/.test(typed) ? GRADE.dashedSymbol : GRADE.symbol;
    return (bySymbol.get(typed.replaceAll(' ', '')) ?? []).flatMap(([at, ...excerpt], rank): NameMatch[] => {
      const page = pages.distinct[at] as IndexedPage;
      if (module && page.module !== module) return [];
      const hit = { ...pageHit(page), url: passageUrl(page.url, excerpt), excerpt };
      return [{ grade, length: rank, hit: () => hit, page }];
    });
  }

  return (typed, module) => [...findCommonParameters(typed), ...findSymbol(typed, module)];
}
