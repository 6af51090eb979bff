import type { DocumentedModule } from '../model/documented-module.ts';
import type { SiteFile } from '../model/site-file.ts';
import { moduleFolder } from '../model/urls.ts';

/** A module's sidebar, as one script that all its pages share, so that no page grows with the module. */
export function navigationFile({ entry, commands, topics }: DocumentedModule): SiteFile {
  const links = [...commands, ...topics].map((page) => [page.entry.name, page.url]);
  return { path: `${moduleFolder(entry.name)}/navigation.js`, contents: `atlasNavigation=${JSON.stringify(links)}` };
}
