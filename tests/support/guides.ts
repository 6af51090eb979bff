import { join } from 'node:path';
import { guideUrl } from '../../generator/core/model/guide.ts';
import { summarise } from '../../generator/core/model/summary.ts';
import { findGuideFiles } from '../../generator/read/guides/guide-files.ts';
import { readGuides } from '../../generator/read/guides/read-guides.ts';
import { ReferencePages } from '../../generator/read/guides/reference-pages.ts';
import { Catalog } from '../../generator/views/catalog.ts';
import { guideView } from '../../generator/views/guide.ts';
import { proseHtml } from '../../src/prose/prose-html.ts';
import { scratch, writeFiles } from './files.ts';
import { elementsOf, textOf } from './html.ts';

export const SVG = '<svg xmlns="http://www.w3.org/2000/svg"/>';
const page = (kind, name) => ({
  url: `modules/shop/${name.toLowerCase()}.html`,
  item: { kind, name, aliases: [], hints: { file: 'Public/Orders.ps1' } },
});
const SHOP = { name: 'Shop', pages: [page('function', 'Get-Order'), page('topic', 'about_Shop')] };

/** The guides of a repository with these files, and the module Shop. */
export async function read(files, { guides = ['docs'], prepare = () => {}, site = {}, ...options } = {}) {
  const root = writeFiles(scratch(), { '.git/HEAD': '', ...files });
  prepare(root);
  const said = { warnings: [], notices: [] };
  const roots = findGuideFiles({
    guides: guides.map((path) => join(root, path)),
    content: join(root, 'content'),
    out: join(root, 'dist'),
  });
  const { entries, pictures } = await readGuides(roots, {
    pages: new ReferencePages([{ name: 'Shop', files: SHOP.pages.map(({ url }) => url.replace('.html', '.md')) }]),
    repository: 'https://github.com/owner/shop',
    reporter: { warn: (message) => said.warnings.push(message), notice: (message) => said.notices.push(message) },
    parse: async () => [],
    ...options,
  });
  const source = { pattern: 'https://github.com/owner/shop/blob/HEAD/{file}#L{line}', folders: [] };
  const catalog = new Catalog({ site: { source, ...site }, modules: [SHOP], guides: entries.map(summarise) });
  const entry = (path) => entries.find((guide) => guide.path === path);
  const html = (path) => proseHtml(guideView(entry(path), { url: guideUrl(path), catalog, entry: entry(path) }).body);
  const outline = (branches) =>
    branches.map(({ label, branches: inside }) => (inside ? { [label]: outline(inside) } : label));
  return { ...said, entries, pictures, entry, html, catalog, outline: outline(catalog.guideTree()) };
}

export const wordsIn = (html) =>
  textOf(html.replace(/(?<=>)<|<(?=p>)/g, ' <'))
    .replace(/\s+/g, ' ')
    .trim();
export const hrefsIn = (html) => elementsOf(html).flatMap(({ href }) => href ?? []);
