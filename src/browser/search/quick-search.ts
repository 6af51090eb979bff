import { SHARED } from '../elements.ts';

/** Sent on the document when the dialog opens, for the script that fills it. */
export const OPENED = 'quick-search';

const MARKUP =
  '<form><input name="q" aria-label="Search" placeholder="Command, parameter or task" autocomplete="off" autocapitalize="off" spellcheck="false"></form>';

function createDialog(): HTMLDialogElement {
  const root = document.documentElement.dataset.root;
  const dialog = document.body.appendChild(document.createElement('dialog'));
  dialog.id = 'quick';
  dialog.setAttribute('aria-label', 'Quick search');
  dialog.innerHTML = MARKUP;
  const form = dialog.firstChild as HTMLFormElement;
  form.action = `${root}search.html`;
  // If Enter is pressed before search.js has loaded, leave a note for that script to act on.
  form.onsubmit = () => {
    form.dataset.entered = '';
    return false;
  };
  if (!document.querySelector('script[src$="assets/search.js"]')) {
    const script = document.head.appendChild(document.createElement('script'));
    script.onerror = () => {
      form.onsubmit = null;
    };
    script.src = `${SHARED}assets/search.js`;
  }
  return dialog;
}

/**
 * Runs on every page, so it only opens the dialog and its text field. search.js is loaded on first use, and adds the
 * results.
 */
export function startQuickSearch(): void {
  let dialog: HTMLDialogElement | undefined;
  function open(event: Event): void {
    event.preventDefault();
    dialog ??= createDialog();
    if (!dialog.open) dialog.showModal();
    dialog.querySelector('input')?.select();
    document.dispatchEvent(new Event(OPENED));
  }

  document.addEventListener('keydown', (event) => {
    const typing = (event.target as Element).matches?.('textarea, input:not([type=checkbox], [type=radio])');
    const hasModifier = (event.ctrlKey || event.metaKey) && !event.altKey;
    const isControlK = hasModifier && event.key?.toLowerCase() === 'k' && !event.shiftKey;
    const isSlash = !hasModifier && event.key === '/' && !typing;
    if (isControlK || isSlash) open(event);
  });
  document.getElementById('search-open')?.addEventListener('click', (event) => {
    if (!(event.ctrlKey || event.metaKey || event.shiftKey)) open(event);
  });
}
