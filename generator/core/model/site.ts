import type { CommandEntry } from './entry.ts';
import type { CommandGroup } from './groups.ts';
import type { GuideEntry } from './guide.ts';
import { fold } from './names.ts';

/** What the owner of a site has said about it. URLs are from the site's root. */
export interface SiteInfo {
  /** Empty where the owner gave none; the catalog then supplies one. */
  title: string;
  description: string;
  /** The public address, ending in a slash. */
  address?: string;
  logo?: string;
  /** The picture of the introduction that is the same image as the logo. */
  logoInIntroduction?: string;
  /** The address of the repository's front page. */
  repository?: string;
  /** Loaded after the site's own. */
  stylesheets: string[];
  /** Markdown for the home page. */
  introduction: string;
  /** The file that `introduction` was read from, with its title and the slugs of its headings. */
  readme?: Pick<GuideEntry, 'name' | 'file' | 'anchors'>;
  /** Pictures on other sites are shown, not linked. */
  remotePictures?: boolean;
  groups?: CommandGroup[];
  redirects?: string[];
  /** How to install the site's only module. Empty says nothing, and absent leaves it to the page. */
  install?: string;
  source?: SourceLinks;
}

/** The tab icon for a browser with a dark theme. Only a site with a logo has it. */
export const DARK_ICON_FILE = 'custom/logo-dark-tab.svg';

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

export interface Introduction {
  markdown: string;
  about: SiteInfo['readme'];
  pictures: SiteFile[];
}

/** The file is left out where it is the name in lower case, with `.html`. */
export type NavigationLink = [name: string, file?: string];

export type NavigationItem = NavigationLink | [heading: string, items: NavigationItem[]];

/** What the navigation.js of a module, or of the guides, holds. */
export interface Navigation {
  guides?: NavigationItem[];
  commands: NavigationItem[];
  topics: NavigationLink[];
  resources?: NavigationLink[];
  types?: NavigationLink[];
  /** For the sidebar's filter. */
  aliases?: [command: string, aliases: string[]][];
}

export const encodePath = (path: string): string => path.toWellFormed().split('/').map(encodeURIComponent).join('/');

/** Resolves `..` in a path. Undefined if the path leads above its root. */
function withoutParentSteps(path: string): string | undefined {
  const names: string[] = [];
  for (const name of path.split('/')) {
    if (name !== '..') names.push(name);
    else if (names.pop() === undefined) return undefined;
  }
  return names.join('/');
}

/** The address of the line on which a command begins, if its repository is known. */
export function sourceLinkOf(
  { module, source }: Pick<CommandEntry, 'module' | 'source'>,
  links: SourceLinks | undefined,
): string | undefined {
  if (!source || !links) return undefined;
  const folderOf = (wanted: string): string | undefined => links.folders.find(([name]) => name === wanted)?.[1];
  const folder = folderOf(fold(module)) ?? folderOf('*');
  if (folder === undefined) return undefined;
  const file = withoutParentSteps(folder + source.file);
  return file && links.pattern.replaceAll('{line}', String(source.line)).replaceAll('{file}', encodePath(file));
}

/** The address of any file or folder of the repository. */
export function fileLinkOf(file: string, fragment: string, links: SourceLinks | undefined): string | undefined {
  const pattern = links?.pattern
    .replace(/#.*/, '')
    .replace(/[?&][^?&]*\{line\}[^?&]*/g, '')
    .replaceAll('{line}', '1');
  return pattern && pattern.replaceAll('{file}', () => encodePath(file)) + (fragment && `#${encodePath(fragment)}`);
}
