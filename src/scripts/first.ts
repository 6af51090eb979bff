import { restoreTheme } from '../browser/page/theme.ts';

// The one script that runs before the page is drawn, so that neither the theme nor the controls flash.
document.documentElement.dataset.scripts = '';
restoreTheme();
