import { followContents } from '../browser/page/contents.ts';
import { addCopyButtons } from '../browser/page/copy-buttons.ts';
import { startListing } from '../browser/page/listing.ts';
import { startParameterTable } from '../browser/page/parameter-table.ts';
import { startSidebar } from '../browser/page/sidebar.ts';
import { startThemeSwitch } from '../browser/page/theme.ts';
import { startQuickSearch } from '../browser/search/quick-search.ts';

startThemeSwitch();
startSidebar();
startListing();
startParameterTable();
addCopyButtons();
followContents();
startQuickSearch();
