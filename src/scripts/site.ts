import { startQuickSearch } from '../browser/search/quick-search.ts';

startQuickSearch();
