import { all } from '../elements.ts';
/** The picker is a list of links, which works without this. Here it learns to close, and to keep the reader's place. */
export function startReleasePicker(): void {
  const picker = document.querySelector<HTMLDetailsElement>('#releases');
  if (!picker) return;
  picker.ontoggle = () => {
    for (const link of all<HTMLAnchorElement>('a:not(.elsewhere)', picker)) {
      link.search = location.search;
      link.hash = location.hash;
    }
  };
  addEventListener('click', ({ target }) => (picker.open &&= picker.contains(target as Node)));
  picker.onkeydown = ({ key }) => {
    if (key !== 'Escape') return;
    picker.open = false;
    picker.querySelector('summary')?.focus();
  };
}
