import { encodePath } from '../model/site.ts';
import { relativeUrl, slugOf } from '../model/urls.ts';

// A file that a guide links to keeps its name, in a folder named after its bytes: `downloads/HASH/Install.ps1`. The
// path is the same in the content folder and in the site.

export const DOWNLOADS_FOLDER = 'downloads';
/** Twenty hexadecimal digits, and a name with an extension. */
const STORED_NAME = /^[0-9a-f]{20}\/\w[\w.-]*\.[a-z0-9]+$/i;
/** A browser would run these as a part of the site. Markdown would pass for an entry. */
const NEVER_STORED = /\.([sx]?html?|xht|mht(ml)?|svgz?|xml|xslt?|xsd|rdf|rss|atom|[cm]?js|md)$/i;

export const isDownloadName = (name: string): boolean => STORED_NAME.test(name) && !NEVER_STORED.test(name);
export const downloadPath = (name: string): string => `${DOWNLOADS_FOLDER}/${name}`;

/** The stored name of a file. Its letter case is kept if the name is valid on every system. */
export function downloadName(hash: string, stem: string, extension: string): string {
  const slug = slugOf(stem.replaceAll(' ', '-'));
  return `${hash.slice(0, 20)}/${slug === stem.toLowerCase() ? stem : slug}${extension}`;
}

/** The link to a stored file from the page at `url`. */
export const downloadHref = (name: string, fragment: string, url: string): string | undefined =>
  isDownloadName(name) ? relativeUrl(url, downloadPath(name)) + (fragment && `#${encodePath(fragment)}`) : undefined;
