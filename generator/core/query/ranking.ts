import { fold } from '../model/names.ts';
import { hasWildcards } from '../model/wildcard.ts';
import { firstInOrder } from './first-in-order.ts';
import { type Hit, pageHit, type Search } from './hit.ts';
import { GRADE } from './name-grades.ts';
import { bestNames, createNameSearch } from './name-search.ts';
import { takePlatforms } from './platforms.ts';
import type { IndexedPage, SearchIndex } from './search-index.ts';
import type { TaskIndex } from './task-index.ts';
import { createTaskSearch } from './task-search.ts';
import { isShellName } from './task-words.ts';
import { LONGEST_QUERY, withPlainDashes } from './terms.ts';

/** The worst grade of a name that still comes before the pages that do what the words say. */
function lastLeadingGrade(typed: string): number {
  if (isShellName(typed)) return GRADE.letters;
  // "new file" is a task, though its words also start those of New-ScriptFileInfo.
  if (/\s/.test(typed)) return GRADE.prefix;
  return /[-_.]/.test(typed) ? Infinity : GRADE.wordStarts;
}

/** The one ranking of quick search, the search page and the terminal: names that fit well, tasks, other names. */
export function createSearch(index: SearchIndex, tasks: TaskIndex): Search {
  const pages = index.pages.distinct;
  const searchNames = createNameSearch(index);
  const searchTasks = createTaskSearch(tasks);

  return (query, limit, onlyModule) => {
    const [words, isThere] = takePlatforms(query.slice(0, LONGEST_QUERY), index.machines);
    const text = fold(withPlainDashes(words)).trim();
    // As in PowerShell, a name may follow its module and a backslash, or a script's follow ".\".
    const [, qualifier, typed = ''] = /^(?:([^\s\\]+)\\(?=\S))?(.*)/s.exec(text) ?? [];
    const module = onlyModule || (qualifier && pages.find((page) => fold(page.module) === qualifier)?.module);
    const names = searchNames(typed, module).filter(({ page }) => isThere(page?.where));
    const last = lastLeadingGrade(typed);
    const leading = names.filter(({ grade }) => grade <= last);
    const listed = new Set(leading.map(({ page }) => page));

    // A question mark at the end of several words is that of a question.
    const isTask = !typed.startsWith('-') && !hasWildcards(typed.replace(/(\s.*)\?$/, '$1'));
    const found = searchTasks(
      isTask ? typed : '',
      (at) => (!module || pages[at]?.module === module) && isThere(pages[at]?.where),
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
