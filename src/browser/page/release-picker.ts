import { all } from '../elements.ts';

/**
 * The release picker works without scripts. This closes it on Escape or a click outside, and carries the query and
 * fragment over to the other release.
 */
export function startReleasePicker(): void {
  const picker = document.querySelector<HTMLDetailsElement>('#releases');
  if (!picker) return;
  picker.ontoggle = () => {
    for (const link of all<HTMLAnchorElement>('a:not(.elsewhere)', picker)) {
      link.search = location.search;
      link.hash = location.hash;
    }
  };
  addEventListener('click', ({ target }) => {
    if (!picker.contains(target as Node)) picker.open = false;
  });
  picker.onkeydown = ({ key }) => {
    if (key !== 'Escape') return;
    picker.open = false;
    picker.querySelector('summary')?.focus();
  };
}
