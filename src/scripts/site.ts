import { startThemeSwitch } from '../browser/page/theme.ts';
import { startQuickSearch } from '../browser/search/quick-search.ts';

startThemeSwitch();
startQuickSearch();
