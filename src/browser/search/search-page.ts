import { parameterFragment } from '../../../generator/core/model/urls.ts';
import { count } from '../../../generator/core/model/wording.ts';
import { excerptOf } from '../../../generator/core/query/excerpt.ts';
import { pageHit, type SearchResult } from '../../../generator/core/query/hit.ts';
import { passageUrl } from '../../../generator/core/query/passage.ts';
import type { IndexedPage } from '../../../generator/core/query/search-index.ts';
import { quotedPhraseIn, withoutQuotes } from '../../../generator/core/query/terms.ts';
import { byId, create, walkWithArrows } from '../elements.ts';
import { keepState, keptState, restorePlaceAfter, saveChoices, savedChoice } from '../view-state.ts';
import { searchText } from './full-text.ts';
import { hitLink, statusOf, tableHits } from './hit-link.ts';
import type { TextMatch } from './pagefind-worker.ts';
import { LOAD_FAILED, loadSearch } from './search-data.ts';

const FIRST_LIMITS = { names: 10, texts: 20 };
type Limits = typeof FIRST_LIMITS;
const MORE_NAMES = 100;
// Help text is searched when typing pauses.
const PAUSE_MS = 150;

function matchLink(page: IndexedPage, { url, text, words }: TextMatch): HTMLAnchorElement {
  const { parts, parameter } = excerptOf(text, words);
  const address = passageUrl(url, parts, parameter && parameterFragment(parameter));
  return hitLink({ ...pageHit(page), url: address, excerpt: parts });
}

function summaryOf(query: string, module: string, byName: number, inText: number): string {
  const phrase = quotedPhraseIn(query);
  const amounts = [
    byName && `${count(byName, 'match', 'matches')} by name or task`,
    inText && `${count(inText, 'page')} with ${phrase ? 'this phrase' : 'these words'}`,
  ].filter(Boolean);
  if (phrase && !inText) return `No page has this phrase. Try it without quotes${module && ', or in all modules'}.`;
  if (amounts.length > 0) return `${(phrase ? amounts.reverse() : amounts).join(', and ')}.`;
  const advice = query.includes(' ') ? 'Drop a word' : 'Try a shorter word';
  return `Nothing matches “${query}”. ${module ? 'Try all modules' : advice}.`;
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
  /** How many results each section shows. "Show more" raises that. */
  let limits = keptState<Limits>('limits') ?? { ...FIRST_LIMITS };

  function report(words: string, absence?: string): void {
    status.replaceChildren(...statusOf(absence, words));
    results.ariaBusy = 'false';
  }

  /** Resolves when both sections are filled. Help text is searched after `pause` milliseconds without another call. */
  async function update(pause: number): Promise<void> {
    // A search that a newer search has overtaken stops after each wait.
    const searchId = ++latestSearchId;
    const query = field.value.trim();
    const module = moduleChoice.value;
    saveChoices({ q: field.value, module });
    texts.replaceChildren();
    // Quotes ask for the text.
    results.append(quotedPhraseIn(query) ? names : texts);
    status.textContent = query && 'Searching…';
    results.ariaBusy = `${query !== ''}`;
    if (!query) return names.replaceChildren();
    const loaded = await loadSearch();
    if (searchId !== latestSearchId) return;
    if (!loaded) return report(LOAD_FAILED);
    const { index, search, textIndexes } = loaded;

    function showNames(): SearchResult {
      const found = search(query, limits.names, module);
      const links = [...tableHits(query), ...found.hits].map(hitLink);
      const title = found.absence ? 'Guesses by name or task' : 'By name or task';
      fillSection(names, title, links, found.total - limits.names, () => {
        limits.names += MORE_NAMES;
        showNames();
      });
      return found;
    }

    async function showTexts(): Promise<void> {
      if (searchId !== latestSearchId) return;
      const limit = limits.texts;
      // Without quotes, Pagefind would take the start of an absent name for a match.
      const words = absence ? `"${withoutQuotes(query)}"` : query;
      const answer = await searchText(textIndexes, words, module, limit);
      if (searchId !== latestSearchId) return;
      if (!answer) return report(LOAD_FAILED, absence);
      pages ??= new Map(index.pages.distinct.map((page) => [page.url, page]));
      const links = answer.matches.flatMap((match) => {
        const page = pages?.get(match.url);
        return page ? matchLink(page, match) : [];
      });
      fillSection(texts, 'In help text', links, answer.total - limit, () => {
        limits.texts = limit + FIRST_LIMITS.texts;
        void showTexts();
      });
      const isAllSaid = absence && total + answer.total === 0;
      report(isAllSaid ? '' : summaryOf(query, module, total, answer.total), absence);
    }

    const { total, absence } = showNames();
    status.replaceChildren(...statusOf(absence, 'Searching…'));
    await new Promise((resolve) => setTimeout(resolve, pause));
    await showTexts();
  }

  field.value ||= savedChoice('q');
  moduleChoice.value = savedChoice('module');
  moduleChoice.selectedIndex = Math.max(moduleChoice.selectedIndex, 0);
  form.oninput = () => {
    limits = { ...FIRST_LIMITS };
    void update(PAUSE_MS);
  };
  form.onsubmit = () => false;
  walkWithArrows(field, results);
  keepState('limits', () => ({ ...limits }));
  if (field.value) restorePlaceAfter(update(0));
  else field.focus();
}
