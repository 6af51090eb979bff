import { basename, join } from 'node:path';
import { isWebUrl } from '../../../core/model/urls.ts';
import { decodeUrlPart } from '../../../core/prose/help-links.ts';
import { isRecord } from '../../markdown/front-matter.ts';
import { stringOf } from './config-files.ts';
import { type FileTest, globMatcher } from './patterns.ts';

/** An entry of a navigation that a config file spells out. An empty `label` leaves the name to the page or folder. */
export type NavEntry =
  /** A page, or a folder of pages. */
  | { kind: 'path'; label: string; path: string }
  /** A Docusaurus page, by its id among the pages of `folder`. */
  | { kind: 'document'; label: string; id: string; folder: string }
  /** A DocFX page, by the `uid` in its front matter. */
  | { kind: 'uid'; label: string; uid: string }
  | { kind: 'link'; label: string; url: string }
  | { kind: 'section'; label: string; entries: NavEntry[] }
  /** The pages below `folder` that no other entry names. With `isFlat`, subfolders make no sections. */
  | { kind: 'rest'; folder: string; matches?: FileTest; isFlat?: boolean };

// awesome-pages: `...`, `... | flat`, `... | setup-*.md` or `... | flat | glob=setup-*.md`.
const REST = /^\.\.\.\s*(?<flat>\|\s*flat\s*)?(?:\|\s*(?<syntax>glob=|regex=)?(?<pattern>.*))?$/;

function restEntry(text: string, folder: string): NavEntry | undefined {
  // awesome-nav and literate-nav write a glob by itself.
  const { flat, syntax, pattern } = REST.exec(text)?.groups ?? (text.includes('*') ? { pattern: text } : {});
  if (!text.startsWith('...') && !pattern) return undefined;
  // A regular expression from a config file could run for ever, so it stands for all the other pages.
  const matches = pattern && syntax !== 'regex=' ? globMatcher([pattern], folder) : undefined;
  return { kind: 'rest', folder, matches, isFlat: flat !== undefined };
}

/** A link to another site, or else the page or folder at a path from `folder`. */
export function entryAt(target: string, label: string, folder: string): NavEntry[] {
  if (isWebUrl(target)) return [{ kind: 'link', label: label || target, url: target }];
  if (target.startsWith('xref:')) return [{ kind: 'uid', label, uid: target.slice('xref:'.length) }];
  const written = target.replaceAll('\\', '/').replace(/(?<=\.md)[?#].*|\/+$/, '');
  // A name may hold a percent sign, so the path counts both as written and as a URL.
  const paths = new Set([written, decodeUrlPart(written)]);
  return written ? Array.from(paths, (path) => ({ kind: 'path', label, path: join(folder, path) })) : [];
}

/** Reads a `nav` of mkdocs.yml, `.pages` or `.nav.yml`, whose paths start at `folder`. */
export function mkDocsNav(nav: unknown, folder: string, label = ''): NavEntry[] {
  const labelled = (entries: NavEntry[]): NavEntry[] => (label ? [{ kind: 'section', label, entries }] : entries);
  if (typeof nav === 'string') {
    const rest = isWebUrl(nav) ? undefined : restEntry(nav.trim(), folder);
    return rest ? labelled([rest]) : entryAt(nav.trim(), label, folder);
  }
  if (Array.isArray(nav)) return labelled(nav.flatMap((item) => mkDocsNav(item, folder)));
  if (!isRecord(nav)) return [];
  if (typeof nav.glob === 'string') return mkDocsNav(nav.glob, folder, label);
  return labelled(Object.entries(nav).flatMap(([name, item]) => mkDocsNav(item, folder, name)));
}

/** Reads a toc.yml of DocFX or Learn, whose paths start at `folder`. */
export function docFxNav(toc: unknown, folder: string): NavEntry[] {
  const items = isRecord(toc) ? toc.items : toc;
  return (Array.isArray(items) ? items : []).filter(isRecord).flatMap((item): NavEntry[] => {
    const label = stringOf(item.name);
    const href = stringOf(item.href);
    // A folder's own toc.yml is read with that folder.
    const target = /^toc\.(yml|md)$/i.test(basename(href)) ? href.slice(0, -basename(href).length) : href;
    const uid = stringOf(item.uid ?? item.topicUid);
    const topic = stringOf(item.topicHref ?? item.homepage) || (uid && `xref:${uid}`);
    const inside = docFxNav(item.items, folder);
    if (inside.length === 0) return entryAt(target || topic, label, folder);
    return [{ kind: 'section', label, entries: [...entryAt(topic || target, '', folder), ...inside] }];
  });
}

/** The pages and folders that a navigation names by their paths. */
export const pathsIn = (entries: NavEntry[]): string[] =>
  entries.flatMap((entry) => (entry.kind === 'section' ? pathsIn(entry.entries) : 'path' in entry ? entry.path : []));
