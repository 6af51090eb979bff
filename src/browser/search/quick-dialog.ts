import { SITE_PAGES } from '../../../generator/core/model/urls.ts';
import { count } from '../../../generator/core/model/wording.ts';
import { pageAddress } from '../../../generator/core/query/hit.ts';
import { quotedPhraseIn } from '../../../generator/core/query/terms.ts';
import { arrowStep, byId, create } from '../elements.ts';
import { hitLink, statusOf, tableHits } from './hit-link.ts';
import { OPENED } from './quick-search.ts';
import { LOAD_FAILED, loadSearch } from './search-data.ts';

const SHOWN = 12;
const HINT = 'Try a name, a task (delete a file), or a command and a parameter (gci -rec)';

function fill(dialog: HTMLDialogElement): void {
  const form = dialog.firstChild as HTMLFormElement;
  const field = form.firstChild as HTMLInputElement;
  const list = create('div', { id: 'quick-hits', className: 'search-hits', role: 'listbox', ariaLabel: 'Results' });
  const status = create('div', { className: 'search-status', role: 'status' }, 'Loading…');
  const close = create('button', { type: 'button', ariaLabel: 'Esc: close' }, 'Esc');
  let options: HTMLAnchorElement[] = [];
  let chosen = 0;

  function choose(position: number): void {
    chosen = (position + options.length) % options.length || 0;
    for (const [index, option] of options.entries()) option.ariaSelected = `${index === chosen}`;
    field.setAttribute('aria-activedescendant', options[chosen]?.id ?? '');
  }

  async function update(): Promise<void> {
    const loaded = await loadSearch();
    const query = field.value.trim();
    const { hits = [], total = 0, absence } = loaded?.search(query, SHOWN) ?? {};
    const isQuoted = quotedPhraseIn(query) !== undefined;
    const title = `Search help text for ${isQuoted ? query : `“${query}”`}`;
    const inText = hitLink({ title, url: pageAddress(SITE_PAGES.search, query) });
    inText.classList.add('in-text');
    const links = [...tableHits(query), ...hits].map(hitLink);
    if (isQuoted) links.unshift(inText);
    else if (query) links.push(inText);
    options = links.map((link, index) => Object.assign(link, { id: `quick-${index}`, role: 'option', tabIndex: -1 }));
    list.replaceChildren(...options);
    list.hidden = !query;
    field.ariaExpanded = `${!list.hidden}`;
    if (!loaded) status.textContent = LOAD_FAILED;
    else if (!query) status.textContent = HINT;
    else if (absence) status.replaceChildren(...statusOf(absence, total > 0 ? 'The results are guesses.' : ''));
    else status.textContent = `${count(total, 'match', 'matches')} by name or task`;
    choose(0);
    list.scrollTop = 0;
  }

  // Enter waits for the latest update, so that it opens the right result even while the data is loading.
  let updated = update();
  const follow = (): Promise<void> => updated.then(() => options[chosen]?.click());
  field.oninput = () => {
    updated = update();
  };
  field.onkeydown = (event) => {
    const step = arrowStep(event);
    if (!step || event.isComposing) return;
    event.preventDefault();
    choose(chosen + step);
    options[chosen]?.scrollIntoView({ block: 'nearest' });
  };
  form.onsubmit = () => {
    follow();
    return false;
  };
  // Close the dialog when a result is followed: the result may be on this page, and Back should not return to an open
  // dialog.
  dialog.onclick = ({ target, ctrlKey, metaKey }) => {
    const followed = (target as Element).closest('a') && !ctrlKey && !metaKey;
    if (target === dialog || target === close || followed) dialog.close();
  };
  field.role = 'combobox';
  field.ariaExpanded = 'false';
  field.ariaAutoComplete = 'list';
  field.setAttribute('aria-controls', list.id);
  form.append(close);
  dialog.append(status, list, create('footer', {}, '↑ ↓ to choose, Enter to open'));
  if ('entered' in form.dataset) follow();
}

/** Adds search results to the dialog of `quick-search.ts`, which may open before or after this script runs. */
export function startQuickDialog(): void {
  if (byId('quick')) fill(byId('quick'));
  else document.addEventListener(OPENED, () => fill(byId('quick')), { once: true });
}
