import { passageOf } from '../../generator/core/query/passage.ts';
import { showPassage } from '../browser/search/passage.ts';

// Published under search/, and loaded by the page that a search result leads to.
showPassage(passageOf(location.search), document.currentScript?.hasAttribute('data-returning') ?? false);
