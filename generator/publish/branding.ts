import type { Settings } from '../model/settings.ts';
import type { SiteFile } from '../model/site-file.ts';
import type { SiteInfo } from '../model/site-info.ts';

export interface Branding {
  site: SiteInfo;
  /** The logo and stylesheets that `site` names. */
  files: SiteFile[];
}

/** Reads what the settings say of the site. It runs before anything is written, so it may refuse them. */
export function readBranding(settings: Settings): Branding {
  const address = settings.site?.replace(/\/*$/, '/');
  return {
    site: { title: settings.title ?? 'Cmdlet Atlas', description: '', address, stylesheets: [], introduction: '' },
    files: [],
  };
}
