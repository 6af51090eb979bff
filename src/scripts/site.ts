import { startBuilder } from '../browser/command/builder.ts';
import { followContents } from '../browser/page/contents.ts';
import { addCopyButtons } from '../browser/page/copy-buttons.ts';
import { startFolds } from '../browser/page/folds.ts';
import { startListing } from '../browser/page/listing.ts';
import { startReleasePicker } from '../browser/page/release-picker.ts';
import { startSidebar } from '../browser/page/sidebar.ts';
import { startThemeSwitch } from '../browser/page/theme.ts';
import { startQuickSearch } from '../browser/search/quick-search.ts';

startThemeSwitch();
startReleasePicker();
startSidebar();
startListing();
startBuilder();
startFolds();
addCopyButtons();
followContents();
startQuickSearch();
