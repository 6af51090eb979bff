import { fold, sameName, verbAndNoun } from '../model/names.ts';
import { hasWildcards } from '../model/wildcard.ts';
import { isAbsent, verbNounIn } from './absence.ts';
import { firstInOrder } from './first-in-order.ts';
import { absenceSentence, type Hit, pageHit, type Search } from './hit.ts';
import { createLanguageSearch } from './language-search.ts';
import { GRADE } from './name-grades.ts';
import { bestNames, createNameSearch } from './name-search.ts';
import { extractPlatformTerms } from './platforms.ts';
import type { IndexedPage, SearchIndex } from './search-index.ts';
import type { TaskIndex } from './task-index.ts';
import { createTaskSearch } from './task-search.ts';
import { isShellName } from './task-words.ts';
import { LONGEST_QUERY, withoutQuotes, withPlainDashes } from './terms.ts';
import { wordsOfName } from './words.ts';

// `Shop\Get-Order` or `.\build.ps1`. The qualifier before the backslash is optional.
const QUALIFIED_NAME = /^(?:([^\s\\]+)\\(?=\S))?(.*)/s;

/** The worst grade at which a match by name still ranks above the matches by task. */
function lastLeadingGrade(typed: string, isNameOfKnownWords: boolean): number {
  if (isShellName(typed)) return GRADE.letters;
  // "new file" is a task, though its words also start those of New-ScriptFileInfo.
  if (/\s/.test(typed)) return GRADE.prefix;
  // Remove-File says what is wanted, and is no typo of Remove-Role.
  if (isNameOfKnownWords) return GRADE.halfRemembered;
  return /[-_.]/.test(typed) ? Infinity : GRADE.wordStarts;
}

/** The words that search by task looks for: none for a parameter, a pattern or `2>&1`, and those of a name apart. */
function taskIn(written: string, isName: boolean): string {
  if (isName) {
    const { verb, noun } = verbAndNoun(written);
    return [verb, ...wordsOfName(noun)].join(' ');
  }
  // A question mark after several words ends a question, and is not a wildcard.
  const isPattern = hasWildcards(written.replace(/(\s.*)\?$/, '$1'));
  const isRedirection = /^\d>/.test(written);
  return written.startsWith('-') || isPattern || isRedirection ? '' : fold(written);
}

/** The ranking for quick search, the search page and the terminal: good name matches, then tasks, then other names. */
export function createSearch(index: SearchIndex, tasks: TaskIndex): Search {
  const pages = index.pages.distinct;
  const searchNames = createNameSearch(index, createLanguageSearch(index, tasks.symbols));
  const searchTasks = createTaskSearch(tasks);

  return (query, limit, onlyModule) => {
    const { words, isAvailable } = extractPlatformTerms(query.slice(0, LONGEST_QUERY), index.machines);
    const text = withoutQuotes(withPlainDashes(words)).trim();
    const [, qualifier, written = ''] = QUALIFIED_NAME.exec(text) ?? [];
    const typed = fold(written);
    const module = onlyModule || (qualifier && pages.find((page) => sameName(page.module, qualifier))?.module);
    const verbNoun = verbNounIn(written);
    const isName = verbNoun === written && !isShellName(typed);
    const inScope = module ? pages.filter((page) => page.module === module) : pages;
    const absent = verbNoun && isAbsent(verbNoun, inScope) ? verbNoun : undefined;

    const found = searchTasks(
      taskIn(written, isName),
      (at) => (!module || pages[at]?.module === module) && isAvailable(pages[at]?.where),
      isName,
    );
    const names = searchNames(typed, module).filter(({ page }) => isAvailable(page?.where));
    const last = lastLeadingGrade(typed, isName && !found.hasUnknownWord);
    const leading = names.filter(({ grade }) => grade <= last);
    const listed = new Set(leading.map(({ page }) => page));
    const byTask = found.pages.filter((at) => !listed.has(pages[at]));
    for (const at of byTask) listed.add(pages[at]);
    const trailing = names.filter(({ grade, page }) => grade > last && !(page && listed.has(page)));

    const hits: Hit[] = bestNames(leading, limit).map(({ hit }) => hit());
    for (const at of firstInOrder(byTask, limit - hits.length, found.compare)) {
      const page = pages[at] as IndexedPage;
      hits.push({ ...pageHit(page), example: found.exampleOf(at, page.name) });
    }
    for (const { hit } of bestNames(trailing, limit - hits.length)) hits.push(hit());
    const total = leading.length + byTask.length + trailing.length;
    return { hits, total, absence: absent && absenceSentence(absent, 'command', module || undefined) };
  };
}
