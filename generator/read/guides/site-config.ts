import { dirname, join, resolve } from 'node:path';
import { fold } from '../../core/model/names.ts';
import { messageOf, type Warn } from '../../core/model/problems.ts';
import { wildcardMatcher } from '../../core/model/wildcard.ts';
import { statOf } from '../../system/file-tree.ts';
import { displayPath, foldersAbove, isInside } from '../../system/paths.ts';
import { readTextFile } from '../files/text-file.ts';
import { isRecord, readYaml, textFieldsOf } from '../markdown/front-matter.ts';
import { type GuideRoot, MARKDOWN_FILE } from './guide-files.ts';
import { pathIn } from './project.ts';

// Reads the order of pages from the config files of MkDocs, Docusaurus, DocFX and the like. No config file is executed.

export interface NavItem {
  /** Folded, and absolute. */
  file: string;
  label: string;
  sections: string[];
}

export interface MkDocs {
  nav: NavItem[];
  excludes(file: string): boolean;
}

/** The label, position and order of pages that a config file in a folder gives. */
export interface FolderConfig {
  label: string;
  position?: number;
  /** The names of the folder's pages and subfolders, folded and in order; "..." stands for all others. */
  names: string[];
}

export const positionOf = (text: string | undefined): number | undefined =>
  text && Number.isFinite(Number(text)) ? Number(text) : undefined;

/**
 * The value of a top-level key of mkdocs.yml. The key is parsed alone: other keys may hold Python tags, which YAML
 * rejects.
 */
function topLevelValue(text: string, key: string): unknown {
  const [block] = new RegExp(`^${key} *:.*(\\n([ \\t#-].*)?$)*`, 'm').exec(text) ?? [];
  return block && (readYaml(block) as Record<string, unknown>)[key];
}

function navItems(nav: unknown, folder: string, sections: string[], label = ''): NavItem[] {
  if (typeof nav === 'string') return [{ file: fold(join(folder, nav.replaceAll('\\', '/'))), label, sections }];
  const inner = label ? [...sections, label] : sections;
  if (Array.isArray(nav)) return nav.flatMap((item) => navItems(item, folder, inner));
  return isRecord(nav) ? Object.entries(nav).flatMap(([name, item]) => navItems(item, folder, inner, name)) : [];
}

/** Matches the patterns of `exclude_docs`. As in .gitignore, the last pattern that matches decides. */
function exclusionMatcher(patterns: unknown, folder: string): MkDocs['excludes'] {
  const rules = (typeof patterns === 'string' ? patterns.split('\n') : [])
    .map((line) => line.replace(/(^|\s)#.*/, '').trim())
    .filter(Boolean)
    .map((line) => {
      const pattern = line.replace(/^!|\/$/g, '');
      const whole = pattern.includes('/') ? pattern.replace(/^\/?/, '/') : `*/${pattern}`;
      return { excludes: !line.startsWith('!'), tests: [whole, `${whole}/*`].map(wildcardMatcher) };
    });
  return (file) =>
    rules.findLast(({ tests }) => tests.some((matches) => matches(`/${pathIn(fold(folder), fold(file))}`)))?.excludes ??
    false;
}

// The target of `[text](target)`.
const LINK_TARGET = /\]\(<?([^()#>\n]+)/g;
// `'setup/install'` in a sidebar, or `href: install.md` in a toc.yml.
const QUOTED_PATH_OR_HREF = /(?:["']|href: *)([\w./ -]+)(?:["']|$)/gm;

export class SiteConfig {
  /** The config files that were found, for `serve --watch`. */
  readonly read = new Set<string>();
  readonly #warn: Warn;

  constructor(warn: Warn) {
    this.#warn = warn;
  }

  /** The mkdocs.yml whose `docs_dir` contains the root, or lies inside the root. */
  mkDocs(root: GuideRoot): MkDocs | undefined {
    return this.#readNearest(root, ['mkdocs.yml', 'mkdocs.yaml'], (text, file) => {
      const named = topLevelValue(text, 'docs_dir');
      const folder = resolve(dirname(file), typeof named === 'string' ? named.replaceAll('\\', '/') : 'docs');
      // The file may have been written on a system that ignores letter case.
      const pages = fold(folder);
      const own = fold(root.folder);
      if (!isInside(pages, own) && (root.isFile || !isInside(own, pages))) return undefined;
      const nav = navItems(topLevelValue(text, 'nav') ?? topLevelValue(text, 'pages'), folder, []);
      return { nav, excludes: exclusionMatcher(root.isFile || topLevelValue(text, 'exclude_docs'), folder) };
    });
  }

  /** The pages that a Docusaurus sidebar or a table of contents names, folded and without extension, in order. */
  listedPages(root: GuideRoot): string[] {
    const named = (text: string, file: string): string[] | undefined => {
      const isMarkdown = MARKDOWN_FILE.test(file);
      const found = text.matchAll(isMarkdown ? LINK_TARGET : QUOTED_PATH_OR_HREF);
      const folder = /^sidebars/.test(pathIn(dirname(file), file)) ? root.folder : dirname(file);
      const pages = new Set(Array.from(found, ([, path = '']) => fold(join(folder, path)).replace(MARKDOWN_FILE, '')));
      const covered = root.files.filter((guide) => pages.has(fold(guide).replace(MARKDOWN_FILE, '')));
      // A page that links to a few others is no table of contents.
      return covered.length > (/(index|readme)\.md$/i.test(file) ? root.files.length / 2 : 0) ? [...pages] : undefined;
    };
    const names = [
      'sidebars.js',
      'sidebars.ts',
      'sidebars.json',
      'toc.yml',
      'SUMMARY.md',
      '_Sidebar.md',
      '_sidebar.md',
      'index.md',
      'README.md',
    ];
    return this.#readNearest(root, names, named) ?? [];
  }

  /** From Docusaurus' `_category_` file, or the `.pages` file of MkDocs. */
  folderConfig(folder: string): FolderConfig {
    const names = ['_category_.json', '_category_.yml', '.pages', '.nav.yml'];
    const data = this.#readFirst(
      names.map((name) => join(folder, name)),
      (text) => readYaml(text.replaceAll('\t', ' ')),
    );
    const fields = textFieldsOf(data);
    const listed = isRecord(data) ? (data.nav ?? data.arrange) : undefined;
    return {
      label: fields.get('label') ?? fields.get('title') ?? '',
      position: positionOf(fields.get('position')),
      names: (Array.isArray(listed) ? listed : []).map((item) =>
        fold(String(isRecord(item) ? Object.values(item)[0] : item)),
      ),
    };
  }

  /** The first result from a file with any of these names, in the root's folder or a folder above it. */
  #readNearest<Result>(
    { folder, project }: GuideRoot,
    names: string[],
    read: (text: string, file: string) => Result | undefined,
  ): Result | undefined {
    // A folder of guides that lies in no repository still has its mkdocs.yml beside it.
    const folders = [folder, ...foldersAbove(folder)].filter(
      (ancestor, stepsUp) => stepsUp <= 1 || isInside(project, ancestor),
    );
    return this.#readFirst(
      folders.flatMap((ancestor) => names.map((name) => join(ancestor, name))),
      read,
    );
  }

  #readFirst<Result>(files: string[], read: (text: string, file: string) => Result | undefined): Result | undefined {
    for (const file of files.filter((path) => statOf(path)?.isFile())) {
      this.read.add(file);
      try {
        const result = read(readTextFile(file), file);
        if (result !== undefined) return result;
      } catch (error) {
        this.#warn(`The order of guides in ${displayPath(file)} is not used: ${messageOf(error).split('\n')[0]}.`);
      }
    }
    return undefined;
  }
}
