import type { CommandEntry } from './entry.ts';
import { fold } from './names.ts';
/** What the owner of a site has said about it. URLs are from the site's root. */
export interface SiteInfo {
  title: string;
  description: string;
  /** The public address, ending in a slash. */
  address?: string;
  logo?: string;
  /** Loaded after the site's own. */
  stylesheets: string[];
  /** Markdown for the home page. */
  introduction: string;
  /** How to install the site's only module. Empty says nothing, and absent leaves it to the page. */
  install?: string;
  source?: SourceLinks;
}

export interface SourceLinks {
  /** Holds `{file}`, and may hold `{line}`. */
  pattern: string;
  /** Where each module is in the repository, by its name in lower case; `*` stands for all others. */
  folders: [module: string, folder: string][];
}

export interface SiteFile {
  /** From the site's root, with forward slashes. */
  path: string;
  contents: string | Uint8Array;
}

/** The file is left out where it is the name in lower case, with `.html`. */
export type NavigationLink = [name: string, file?: string];

/** What a module's navigation.js holds. */
export interface Navigation {
  commands: NavigationLink[];
  topics: NavigationLink[];
}

export const encodePath = (path: string): string => path.toWellFormed().split('/').map(encodeURIComponent).join('/');

/** The address of the line on which a function or script begins, if its repository is known. */
export function sourceLinkOf({ module, source }: CommandEntry, links: SourceLinks | undefined): string | undefined {
  if (!source || !links) return undefined;
  const folderOf = (wanted: string): string | undefined => links.folders.find(([name]) => name === wanted)?.[1];
  const folder = folderOf(fold(module)) ?? folderOf('*');
  if (folder === undefined) return undefined;
  return links.pattern.replaceAll('{line}', String(source.line)).replaceAll('{file}', encodePath(folder + source.file));
}
