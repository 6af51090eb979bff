import { all, create } from '../elements.ts';
/** Calls back when the address gets a fragment, and when a link to the fragment that it has is followed again. */
export function onJump(follow: () => void): void {
  addEventListener('hashchange', follow);
  addEventListener('click', ({ target }) => (target as Element).closest('a')?.href === location.href && follow());
}

/** `:target` is not yet set while the page loads. */
export function targetOfAddress(): HTMLElement | undefined {
  const id = location.hash.slice(1);
  return all('main [id]').find((element) => element.id === id || encodeURIComponent(element.id) === id);
}

function openTarget(): void {
  const target = targetOfAddress();
  for (let fold = target?.closest('details'); fold; fold = fold.parentElement?.closest('details')) fold.open = true;
  // A link to a section of prose asks for all of it.
  if (target?.matches('h2')) target.nextElementSibling?.querySelector('.prose > .more')?.setAttribute('open', '');
}

/** A link opens what it leads to. "Open all" and printing show everything. */
export function startFolds(): void {
  const folds = (): HTMLDetailsElement[] => all<HTMLDetailsElement>('main details');
  let opened: HTMLDetailsElement[] = [];
  const button = create('button', { type: 'button', className: 'plain' }, 'Open all');
  function openAll(open: boolean): void {
    if (open) opened = folds().filter((fold) => !fold.open);
    for (const fold of opened) fold.open = open;
    if (!open) opened = [];
    button.textContent = opened.length > 0 ? 'Fold again' : 'Open all';
  }
  button.onclick = () => openAll(opened.length === 0);
  if (folds().length > 0) document.querySelector('.contents')?.append(button);
  addEventListener('beforeprint', () => {
    if (opened.length > 0) return;
    openAll(true);
    addEventListener('afterprint', () => openAll(false), { once: true });
  });
  onJump(openTarget);
  openTarget();
}
