import type { DocumentedModule, Page } from '../model/documented-module.ts';
import type { PageEntry } from '../model/entry.ts';
import { fold } from '../model/names.ts';
import type { Navigation, NavigationLink } from '../model/navigation.ts';
import type { SiteFile } from '../model/site-file.ts';
import { moduleFolder } from '../model/urls.ts';

function linkTo({ url, entry: { name } }: Page<PageEntry>): NavigationLink {
  const file = url.slice(url.lastIndexOf('/') + 1);
  return file === `${fold(name)}.html` ? [name] : [name, file];
}

/** A module's sidebar, as one script that all its pages share, so that no page grows with the module. */
export function navigationFile({ entry, commands, topics }: DocumentedModule): SiteFile {
  const navigation: Navigation = { commands: commands.map(linkTo), topics: topics.map(linkTo) };
  return {
    path: `${moduleFolder(entry.name)}/navigation.js`,
    contents: `atlasNavigation=${JSON.stringify(navigation)}`,
  };
}
