import { dirname, join, resolve } from 'node:path';
import { fold } from '../../core/model/names.ts';
import { messageOf, type Warn } from '../../core/model/problems.ts';
import { wildcardMatcher } from '../../core/model/wildcard.ts';
import { statOf } from '../../system/file-tree.ts';
import { displayPath, foldersAbove, isInside } from '../../system/paths.ts';
import { readHelpText } from '../files/help-file.ts';
import { isRecord, readYaml, textFieldsOf } from '../markdown/front-matter.ts';
import { type GuideRoot, MARKDOWN_FILE } from './guide-files.ts';
import { pathIn } from './project.ts';

// What the tools that an author used before were told about order. None of it is run.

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

/** What a folder says of itself. */
export interface FolderNotes {
  label: string;
  position?: number;
  /** The names in it, folded and in order; "..." stands for all others. */
  names: string[];
}

export const positionOf = (text: string | undefined): number | undefined =>
  text && Number.isFinite(Number(text)) ? Number(text) : undefined;

/** One key of mkdocs.yml. Other keys hold Python's tags, which no YAML reader takes. */
function memberOf(text: string, key: string): unknown {
  const [block] = new RegExp(`^${key} *:.*(\\n([ \\t#-].*)?$)*`, 'm').exec(text) ?? [];
  return block && (readYaml(block) as Record<string, unknown>)[key];
}

function navItems(nav: unknown, folder: string, sections: string[], label = ''): NavItem[] {
  if (typeof nav === 'string') return [{ file: fold(join(folder, nav.replaceAll('\\', '/'))), label, sections }];
  const inner = label ? [...sections, label] : sections;
  if (Array.isArray(nav)) return nav.flatMap((item) => navItems(item, folder, inner));
  return isRecord(nav) ? Object.entries(nav).flatMap(([name, item]) => navItems(item, folder, inner, name)) : [];
}

/** Patterns as in .gitignore, of which the last that fits decides. */
function excluder(patterns: unknown, folder: string): MkDocs['excludes'] {
  const rules = (typeof patterns === 'string' ? patterns.split('\n') : [])
    .map((line) => line.replace(/(^|\s)#.*/, '').trim())
    .filter(Boolean)
    .map((line) => {
      const pattern = line.replace(/^!|\/$/g, '');
      const whole = pattern.includes('/') ? pattern.replace(/^\/?/, '/') : `*/${pattern}`;
      return { excludes: !line.startsWith('!'), tests: [whole, `${whole}/*`].map(wildcardMatcher) };
    });
  return (file) =>
    rules.findLast(({ tests }) => tests.some((fits) => fits(`/${pathIn(fold(folder), fold(file))}`)))?.excludes ??
    false;
}

export class SiteFiles {
  /** Those that were found, for `serve --watch`. */
  readonly read = new Set<string>();
  readonly #warn: Warn;

  constructor(warn: Warn) {
    this.#warn = warn;
  }

  /** The mkdocs.yml whose pages are those of a root. */
  mkDocs(root: GuideRoot): MkDocs | undefined {
    return this.#near(root, ['mkdocs.yml', 'mkdocs.yaml'], (text, file) => {
      const named = memberOf(text, 'docs_dir');
      const folder = resolve(dirname(file), typeof named === 'string' ? named.replaceAll('\\', '/') : 'docs');
      // It may have been written where letter case does not count.
      const [pages, own] = [fold(folder), fold(root.folder)];
      if (!isInside(pages, own) && (root.isFile || !isInside(own, pages))) return undefined;
      const nav = navItems(memberOf(text, 'nav') ?? memberOf(text, 'pages'), folder, []);
      return { nav, excludes: excluder(root.isFile || memberOf(text, 'exclude_docs'), folder) };
    });
  }

  /** The pages that a Docusaurus sidebar or a table of contents names, folded and without extension, in order. */
  listedPages(root: GuideRoot): string[] {
    const named = (text: string, file: string): string[] | undefined => {
      const isMarkdown = MARKDOWN_FILE.test(file);
      const found = text.matchAll(isMarkdown ? /\]\(<?([^()#>\n]+)/g : /(?:["']|href: *)([\w./ -]+)(?:["']|$)/gm);
      const folder = /^sidebars/.test(pathIn(dirname(file), file)) ? root.folder : dirname(file);
      const pages = new Set(Array.from(found, ([, path = '']) => fold(join(folder, path)).replace(MARKDOWN_FILE, '')));
      const covered = root.files.filter((one) => pages.has(fold(one).replace(MARKDOWN_FILE, '')));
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
    return this.#near(root, names, named) ?? [];
  }

  /** From Docusaurus' `_category_` file, or the `.pages` file of MkDocs. */
  folderNotes(folder: string): FolderNotes {
    const names = ['_category_.json', '_category_.yml', '.pages', '.nav.yml'];
    const data = this.#first(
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

  #near<Result>(
    { folder, project }: GuideRoot,
    names: string[],
    read: (text: string, file: string) => Result | undefined,
  ): Result | undefined {
    // A folder of guides that lies in no repository still has its mkdocs.yml beside it.
    const folders = [folder, ...foldersAbove(folder)].filter((one, at) => at < 2 || isInside(project, one));
    return this.#first(
      folders.flatMap((one) => names.map((name) => join(one, name))),
      read,
    );
  }

  #first<Result>(files: string[], read: (text: string, file: string) => Result | undefined): Result | undefined {
    for (const file of files.filter((one) => statOf(one)?.isFile())) {
      this.read.add(file);
      try {
        const result = read(readHelpText(file), file);
        if (result !== undefined) return result;
      } catch (error) {
        this.#warn(`The order of guides in ${displayPath(file)} is not used: ${messageOf(error).split('\n')[0]}.`);
      }
    }
    return undefined;
  }
}
