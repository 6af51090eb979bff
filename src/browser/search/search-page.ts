import { parameterFragment } from '../../../generator/core/model/urls.ts';
import { count } from '../../../generator/core/model/wording.ts';
import { excerptOf } from '../../../generator/core/query/excerpt.ts';
import { pageHit } from '../../../generator/core/query/hit.ts';
import type { IndexedPage } from '../../../generator/core/query/search-index.ts';
import { byId, create, walkWithArrows } from '../elements.ts';
import { saveChoices, savedChoice } from '../view-state.ts';
import { searchText } from './full-text.ts';
import { hitLink, tableHits } from './hit-link.ts';
import type { TextMatch } from './pagefind-worker.ts';
import { LOAD_FAILED, loadSearch } from './search-data.ts';

const FIRST_NAMES = 10;
const MORE_NAMES = 100;
const MORE_TEXT_MATCHES = 20;
// Help text is searched when typing pauses.
const PAUSE_MS = 150;

function matchLink(page: IndexedPage, { url, text, words }: TextMatch): HTMLAnchorElement {
  const { parts, parameter } = excerptOf(text, words);
  return hitLink({ ...pageHit(page), url: url + (parameter ? parameterFragment(parameter) : '') }, parts);
}

/** Shows results under a heading, with a button for more if there are any. */
function fillSection(section: HTMLElement, title: string, links: HTMLElement[], left: number, more: () => void): void {
  const focused = [...section.children].indexOf(document.activeElement as Element);
  const button = create('button', { type: 'button' }, `Show more (${left.toLocaleString('en-US')})`);
  button.onclick = more;
  section.replaceChildren(...(links.length > 0 ? [create('h2', {}, title)] : []), ...links, left > 0 ? button : '');
  // When "Show more" had the focus, the first new result takes its place and gets the focus.
  (section.children[focused] as HTMLElement | undefined)?.focus();
}

export function startSearchPage(form: HTMLFormElement): void {
  const field: HTMLInputElement = form.q;
  const moduleChoice: HTMLSelectElement = form.module;
  const status = byId('status');
  const results = byId('results');
  const names = results.appendChild(create('div', {}));
  const texts = results.appendChild(create('div', {}));
  let pages: Map<string, IndexedPage> | undefined;
  let latestSearchId = 0;

  async function update(): Promise<void> {
    // A search that a newer search has overtaken stops after each wait.
    const searchId = ++latestSearchId;
    const query = field.value.trim();
    const module = moduleChoice.value;
    saveChoices({ q: field.value, module });
    texts.replaceChildren();
    status.textContent = query && 'Searching…';
    results.ariaBusy = `${query !== ''}`;
    if (!query) return names.replaceChildren();
    const loaded = await loadSearch();
    if (searchId !== latestSearchId) return;
    if (!loaded) return report(LOAD_FAILED);
    const { index, search, textIndexes } = loaded;
    let nameMatches = 0;

    function showNames(limit: number): void {
      const { hits, total } = search(query, limit, module);
      const links = [...tableHits(query), ...hits].map((hit) => hitLink(hit));
      fillSection(names, 'By name or task', links, total - limit, () => showNames(limit + MORE_NAMES));
      nameMatches = total;
    }

    async function showTexts(limit: number): Promise<void> {
      if (searchId !== latestSearchId) return;
      const answer = await searchText(textIndexes, query, module, limit);
      if (searchId !== latestSearchId) return;
      if (!answer) return report(LOAD_FAILED);
      pages ??= new Map(index.pages.distinct.map((page) => [page.url, page]));
      const links = answer.matches.flatMap((match) => {
        const page = pages?.get(match.url);
        return page ? matchLink(page, match) : [];
      });
      fillSection(texts, 'In help text', links, answer.total - limit, () => showTexts(limit + MORE_TEXT_MATCHES));
      const amounts = [
        nameMatches && `${count(nameMatches, 'match', 'matches')} by name or task`,
        answer.total && `${count(answer.total, 'page')} with these words`,
      ];
      const found = `${amounts.filter(Boolean).join(', and ')}.`;
      let advice = query.includes(' ') ? 'Drop a word' : 'Try a shorter word';
      if (module) advice = 'Try all modules';
      report(nameMatches + answer.total > 0 ? found : `Nothing matches “${query}”. ${advice}.`);
    }

    showNames(FIRST_NAMES);
    setTimeout(showTexts, PAUSE_MS, MORE_TEXT_MATCHES);
  }

  function report(message: string): void {
    status.textContent = message;
    results.ariaBusy = 'false';
  }

  field.value ||= savedChoice('q');
  moduleChoice.value = savedChoice('module');
  moduleChoice.selectedIndex = Math.max(moduleChoice.selectedIndex, 0);
  form.oninput = update;
  form.onsubmit = () => false;
  walkWithArrows(field, results);
  if (field.value) update();
  else field.focus();
}
