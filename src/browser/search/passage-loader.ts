import { create, SHARED } from '../elements.ts';
import { isReturning, savedChoice } from '../view-state.ts';

/** Runs on every page, so it only loads the script that marks a search result's passage, if the address has one. */
export function loadPassage(): void {
  if (!savedChoice('mark')) return;
  const script = create('script', { src: `${SHARED}search/passage.js` });
  script.toggleAttribute('data-returning', isReturning());
  document.head.append(script);
}
