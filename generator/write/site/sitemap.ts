import { escape as escapeXml } from 'html-escaper';
import type { SiteFile } from '../../core/model/site.ts';
import { canonicalUrl } from '../../core/model/urls.ts';

const SITEMAP = 'sitemap.xml';
// The protocol allows 50,000 addresses and 50 MiB in one file.
const MOST_URLS = 50_000;
const MOST_BYTES = 50_000_000;

const locationElement = (tag: string, address: string): string => `<${tag}><loc>${escapeXml(address)}</loc></${tag}>\n`;

const xmlFile = (path: string, tag: string, entries: string[]): SiteFile => ({
  path,
  contents: `<?xml version="1.0" encoding="UTF-8"?>\n<${tag} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n${entries.join('')}</${tag}>\n`,
});

/** sitemap.xml; for a site too large for one file, it is the index of several. */
export function sitemapFiles(address: string, urls: string[]): SiteFile[] {
  const entries = urls.map((url) => locationElement('url', canonicalUrl(address, url)));
  const longest = entries.reduce((most, entry) => Math.max(most, entry.length), 1);
  const perFile = Math.min(MOST_URLS, Math.floor(MOST_BYTES / longest));
  if (entries.length <= perFile) return [xmlFile(SITEMAP, 'urlset', entries)];
  const parts = [...Map.groupBy(entries, (_, index) => Math.floor(index / perFile))].map(([number, part]) =>
    xmlFile(`sitemap-${number + 1}.xml`, 'urlset', part),
  );
  return [
    xmlFile(
      SITEMAP,
      'sitemapindex',
      parts.map(({ path }) => locationElement('sitemap', address + path)),
    ),
    ...parts,
  ];
}
