import { moduleFolder } from './urls.ts';

export const LLMS_FILE = 'llms.txt';

/** The same page as Markdown. */
export const twinUrl = (url: string): string => url.replace(/\.html$/, '.md');

/** A module's entries as JSON. */
export const factsUrl = (module: string): string => `${moduleFolder(module)}/index.json`;

/** The one public address of a page, under a site's `address`. */
export const canonicalUrl = (address: string, url: string): string =>
  address + url.replace(/(?<=^|\/)index\.html$/, '');
