import { basename, dirname, join } from 'node:path';
import { fold } from '../../../core/model/names.ts';
import { decodeUrlPart } from '../../../core/prose/help-links.ts';
import { foldersAbove, isInside } from '../../../system/paths.ts';
import { type GuideRoot, isIndexFile, MARKDOWN_FILE } from '../guide-files.ts';
import { type ConfigFiles, isTrue, parseConfig, recordOf, stringOf } from './config-files.ts';
import { readSidebars, SIDEBAR_FILES } from './docusaurus.ts';
import { docFxNav, mkDocsNav, type NavEntry, pathsIn } from './nav-entries.ts';

/** What a `_category_` file of Docusaurus, a `.pages` or `.nav.yml` of MkDocs, or a toc.yml says of its folder. */
export interface FolderConfig {
  label: string;
  position?: number;
  nav: NavEntry[];
  isHidden: boolean;
  /** A folder with only one page or section makes no section of its own. */
  collapses: boolean;
  /** Replaces the usual order. Pages and folders are then sorted together. */
  sort?: { isDescending: boolean; isNatural: boolean; isByTitle: boolean };
}

const FOLDER_CONFIGS = ['_category_.json', '_category_.yml', '_category_.yaml', '.pages', '.nav.yml', 'toc.yml'];
const LISTS_OF_PAGES = ['SUMMARY.md', '_Sidebar.md', 'index.md', 'README.md'];
// The target of `[text](target)`.
const LINK_TARGET = /\]\(<?([^()#>\n]+)/g;

export const positionOf = (text: string | undefined): number | undefined =>
  text && Number.isFinite(Number(text)) ? Number(text) : undefined;

export function readFolderConfig(folder: string, files: ConfigFiles): FolderConfig {
  const [file] = files.filesIn(folder, FOLDER_CONFIGS);
  const data = file && files.read(file, (text) => parseConfig(text.replaceAll('\t', ' ')));
  const { label, title, position, nav, arrange, hide, collapse, order, sort_type, order_by, sort } = recordOf(data);
  // awesome-nav has the three settings of awesome-pages under `sort`.
  const { direction = order, type = sort_type, by = order_by } = recordOf(sort);
  const isSorted = /^(asc|desc)$/.test(stringOf(direction)) || type !== undefined || by !== undefined;
  const isToc = file !== undefined && fold(basename(file)) === 'toc.yml';
  return {
    label: stringOf(label ?? title),
    position: positionOf(stringOf(position)),
    nav: isToc ? docFxNav(data, folder) : mkDocsNav(nav ?? arrange, folder),
    isHidden: isTrue(hide),
    collapses: isTrue(collapse),
    sort: isSorted
      ? { isDescending: direction === 'desc', isNatural: type === 'natural', isByTitle: by === 'title' }
      : undefined,
  };
}

/** A root's folder and those above it, the nearest first. Outside a repository, that is one folder further up. */
const foldersAround = ({ folder, project }: GuideRoot): string[] =>
  [folder, ...foldersAbove(folder)].filter((ancestor, stepsUp) => stepsUp <= 1 || isInside(project, ancestor));

/** The navigation of a sidebars.js that stands without the config of its site. */
export function nearestSidebars(root: GuideRoot, files: ConfigFiles): NavEntry[] {
  const [file] = foldersAround(root).flatMap((folder) => files.filesIn(folder, SIDEBAR_FILES));
  return file ? readSidebars(file, root.folder, files) : [];
}

export const pageKeyOf = (file: string): string => fold(file).replace(MARKDOWN_FILE, '');

/** The position of each page in the nearest table of contents, by its `pageKeyOf`. */
export function listedPages(root: GuideRoot, files: ConfigFiles): Map<string, number> {
  for (const file of foldersAround(root).flatMap((folder) => files.filesIn(folder, ['toc.yml', ...LISTS_OF_PAGES]))) {
    const paths = files.read(file, (text) =>
      MARKDOWN_FILE.test(file)
        ? Array.from(text.matchAll(LINK_TARGET), ([, path = '']) => join(dirname(file), decodeUrlPart(path)))
        : pathsIn(docFxNav(parseConfig(text), dirname(file))),
    );
    const pages = new Set(paths?.map(pageKeyOf));
    const covered = root.files.filter((guide) => pages.has(pageKeyOf(guide)));
    // An index that links to a few other pages is no table of contents.
    if (covered.length > (isIndexFile(file) ? root.files.length / 2 : 0))
      return new Map(Array.from(pages, (page, position) => [page, position]));
  }
  return new Map();
}
