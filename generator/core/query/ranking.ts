import { fold } from '../model/names.ts';
import { hasWildcards } from '../model/wildcard.ts';
import { firstInOrder } from './first-in-order.ts';
import { type Hit, pageHit, type Search } from './hit.ts';
import { GRADE } from './name-grades.ts';
import { bestNames, createNameSearch } from './name-search.ts';
import { extractPlatformTerms } from './platforms.ts';
import type { IndexedPage, SearchIndex } from './search-index.ts';
import type { TaskIndex } from './task-index.ts';
import { createTaskSearch } from './task-search.ts';
import { isShellName } from './task-words.ts';
import { LONGEST_QUERY, withPlainDashes } from './terms.ts';

// `Shop\Get-Order` or `.\build.ps1`. The qualifier before the backslash is optional.
const QUALIFIED_NAME = /^(?:([^\s\\]+)\\(?=\S))?(.*)/s;

/** The worst grade at which a match by name still ranks above the matches by task. */
function lastLeadingGrade(typed: string): number {
  if (isShellName(typed)) return GRADE.letters;
  // "new file" is a task, though its words also start those of New-ScriptFileInfo.
  if (/\s/.test(typed)) return GRADE.prefix;
  return /[-_.]/.test(typed) ? Infinity : GRADE.wordStarts;
}

/** The ranking for quick search, the search page and the terminal: good name matches, then tasks, then other names. */
export function createSearch(index: SearchIndex, tasks: TaskIndex): Search {
  const pages = index.pages.distinct;
  const searchNames = createNameSearch(index);
  const searchTasks = createTaskSearch(tasks);

  return (query, limit, onlyModule) => {
    const { words, isAvailable } = extractPlatformTerms(query.slice(0, LONGEST_QUERY), index.machines);
    const text = fold(withPlainDashes(words)).trim();
    const [, qualifier, typed = ''] = QUALIFIED_NAME.exec(text) ?? [];
    const module = onlyModule || (qualifier && pages.find((page) => fold(page.module) === qualifier)?.module);
    const names = searchNames(typed, module).filter(({ page }) => isAvailable(page?.where));
    const last = lastLeadingGrade(typed);
    const leading = names.filter(({ grade }) => grade <= last);
    const listed = new Set(leading.map(({ page }) => page));

    // A question mark after several words ends a question, and is not a wildcard.
    const isTask = !typed.startsWith('-') && !hasWildcards(typed.replace(/(\s.*)\?$/, '$1'));
    const found = searchTasks(
      isTask ? typed : '',
      (at) => (!module || pages[at]?.module === module) && isAvailable(pages[at]?.where),
    );
    const byTask = found.pages.filter((at) => !listed.has(pages[at]));
    for (const at of byTask) listed.add(pages[at]);
    const trailing = names.filter(({ grade, page }) => grade > last && !(page && listed.has(page)));

    const hits: Hit[] = bestNames(leading, limit).map(({ hit }) => hit());
    for (const at of firstInOrder(byTask, limit - hits.length, found.compare)) {
      const page = pages[at] as IndexedPage;
      hits.push({ ...pageHit(page), example: found.exampleOf(at, page.name) });
    }
    for (const { hit } of bestNames(trailing, limit - hits.length)) hits.push(hit());
    return { hits, total: leading.length + byTask.length + trailing.length };
  };
}
