import { startParameterPage } from '../browser/search/parameter-page.ts';
import { startQuickDialog } from '../browser/search/quick-dialog.ts';
import { startSearchPage } from '../browser/search/search-page.ts';
import { restorePlaceAfter } from '../browser/view-state.ts';

// One script for all three kinds of search, which share most of their code.
const forms = document.forms;
startQuickDialog();
const textForm = forms.namedItem('text-search');
if (textForm) startSearchPage(textForm);
const parameterForm = forms.namedItem('parameter-search');
if (parameterForm) restorePlaceAfter(startParameterPage(parameterForm));
