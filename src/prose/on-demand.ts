import { startTabs } from '../browser/page/tabs.ts';
import diagrams from '../styles/on-demand/diagrams.css?inline';
import footnotes from '../styles/on-demand/footnotes.css?inline';
import marks from '../styles/on-demand/marks.css?inline';
import rightToLeft from '../styles/on-demand/right-to-left.css?inline';
import tabs from '../styles/on-demand/tabs.css?inline';
import themePictures from '../styles/on-demand/theme-pictures.css?inline';

// What few pages need is written into those pages, and so costs the others nothing. Each marker has a character
// that is escaped in text, so only markup matches it.
const TABS_MARKER = 'class="prose-tabs"';
const STYLES: [marker: string, css: string][] = [
  [TABS_MARKER, tabs],
  ['class="prose-diagram"', diagrams],
  ['class="prose-footnotes"', footnotes],
  ['class="prose-only-', themePictures],
  ['<mark>', marks],
  ['dir="rtl"', rightToLeft],
];

/** The styles and the script that the content of a page needs besides those in assets/. Either may be empty. */
export const extrasFor = (html: string): { styles: string; script: string } => ({
  styles: STYLES.map(([marker, css]) => (html.includes(marker) ? css : '')).join(''),
  script: html.includes(TABS_MARKER) ? `(${startTabs})()` : '',
});
