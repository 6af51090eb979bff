import { all, create } from '../elements.ts';

/** Calls `follow` when the URL's fragment changes, and when a link to the current fragment is clicked again. */
export function onJump(follow: () => void): void {
  addEventListener('hashchange', follow);
  addEventListener('click', ({ target }) => (target as Element).closest('a')?.href === location.href && follow());
}

/** The element that the URL's fragment names. `:target` cannot be used, because it is not set while the page loads. */
export function targetOfAddress(): HTMLElement | undefined {
  const id = location.hash.slice(1);
  return all('main [id]').find((element) => element.id === id || encodeURIComponent(element.id) === id);
}

function openTarget(): void {
  const target = targetOfAddress();
  for (let fold = target?.closest('details'); fold; fold = fold.parentElement?.closest('details')) fold.open = true;
  // A link to a section of prose also opens the section's "Read more".
  if (target?.matches('h2')) target.nextElementSibling?.querySelector('.prose > .more')?.setAttribute('open', '');
}

/** Opens the `details` elements around the target of a link. "Open all" and printing open all of them. */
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
