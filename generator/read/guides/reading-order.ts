import { basename, join } from 'node:path';
import type { GuideEntry } from '../../core/model/guide.ts';
import { compareNames, fold } from '../../core/model/names.ts';
import { capitalised } from '../../core/model/wording.ts';
import { firstField } from '../markdown/front-matter.ts';
import { type GuideRoot, isIndexFile, MARKDOWN_FILE } from './guide-files.ts';
import { pathIn } from './project.ts';
import { type MkDocs, positionOf, type SiteFiles } from './site-config.ts';

interface Sortable {
  file: string;
  fields: Map<string, string>;
}

export interface Placed<Guide> extends Pick<GuideEntry, 'sections' | 'label'> {
  guide: Guide;
}

/** A guide or a folder, among its siblings. */
interface Branch<Guide> {
  name: string;
  position?: number;
  /** Where a table of contents first names it. */
  listed: number;
  guides: Placed<Guide>[];
}

/** "02-first_steps" is "First steps". */
export const wordsOfName = (name: string): string =>
  capitalised(
    name
      .replace(/^\d+[-_. ]+(?=\D)/, '')
      .replace(/[-_]+/g, ' ')
      .trim(),
  ) || name;

const padded = (name: string): string =>
  name.replace(MARKDOWN_FILE, '').replace(/\d+/g, (digits) => digits.padStart(12, '0'));
const positionIn = ({ fields }: Sortable): number | undefined =>
  positionOf(firstField(fields, 'sidebar_position', 'nav_order', 'order', 'weight', 'position'));

function inFolders<Guide extends Sortable>(
  folder: string,
  guides: Guide[],
  files: SiteFiles,
  listed: Map<string, number>,
): Placed<Guide>[] {
  const branches = [...Map.groupBy(guides, ({ file }) => pathIn(folder, file).replace(/\/.*/s, ''))].map(
    ([name, members]): Branch<Guide> => {
      const path = join(folder, name);
      const rank = members.reduce(
        (least, { file }) => Math.min(least, listed.get(fold(file).replace(MARKDOWN_FILE, '')) ?? least),
        listed.size,
      );
      const [guide] = members as [Guide];
      if (guide.file === path)
        return { name, position: positionIn(guide), listed: rank, guides: [{ guide, sections: [], label: '' }] };
      const notes = files.folderNotes(path);
      const index = members.find(({ file }) => isIndexFile(file) && join(path, basename(file)) === file);
      const section = notes.label || wordsOfName(name);
      const inside = inFolders(path, members, files, listed);
      return {
        name,
        position: notes.position ?? (index && positionIn(index)),
        listed: rank,
        // A folder that holds nothing but its own page is that page.
        guides:
          index && members.length === 1
            ? inside
            : inside.map((one) => ({ ...one, sections: [section, ...one.sections] })),
      };
    },
  );
  const { names } = files.folderNotes(folder);
  const others = names.includes('...') ? names.indexOf('...') : names.length;
  const keysOf = ({ name, position, listed: rank, guides: [first] }: Branch<Guide>): number[] => [
    names.includes(fold(name)) ? names.indexOf(fold(name)) : others,
    Number(
      !(
        MARKDOWN_FILE.test(name) &&
        (isIndexFile(name) || (position === undefined && rank === listed.size && /^overview\./i.test(name)))
      ),
    ),
    position ?? Number.MAX_VALUE,
    rank,
    // As in MkDocs, pages come before folders, unless their names are numbered.
    Number(!/^\d/.test(name) && (first?.sections.length ?? 0) > 0) - Number(/^\d/.test(name)),
  ];
  return branches
    .map((branch) => ({ ...branch, keys: keysOf(branch) }))
    .sort(
      (a, b) =>
        a.keys.map((key, at) => key - (b.keys[at] as number)).find(Boolean) ??
        compareNames(padded(a.name), padded(b.name)),
    )
    .flatMap((branch) => branch.guides);
}

/** The guides of one root: as its mkdocs.yml names them, and then all others by their folders. */
export function inReadingOrder<Guide extends Sortable>(
  root: GuideRoot,
  guides: Guide[],
  files: SiteFiles,
  mkDocs: MkDocs | undefined,
): Placed<Guide>[] {
  if (root.isFile) return guides.map((guide) => ({ guide, sections: [], label: '' }));
  const left = new Map(guides.map((guide) => [fold(guide.file), guide]));
  const taken = new Set<Guide>();
  const named = (mkDocs?.nav ?? []).flatMap(({ file, label, sections }) => {
    const guide = left.get(file);
    return guide && !taken.has(guide) && taken.add(guide) ? { guide, label, sections } : [];
  });
  const listed = new Map((mkDocs ? [] : files.listedPages(root)).map((page, at) => [page, at]));
  const others = inFolders(
    root.folder,
    guides.filter((guide) => !taken.has(guide)),
    files,
    listed,
  );
  return [...named, ...others.map((one) => (named.length > 0 ? { ...one, sections: ['More', ...one.sections] } : one))];
}

/** Numbers for `order`. They count within each section, so that a new guide changes few entries. */
export function orderNumbers(trails: string[][]): number[][] {
  let last: number[] = [-1];
  return trails.map((sections, at) => {
    const before = trails[at - 1] ?? [];
    const differs = sections.findIndex((name, depth) => name !== before[depth]);
    const shared = differs < 0 ? sections.length : differs;
    last = [...last.slice(0, shared), (last[shared] ?? -1) + 1, ...sections.slice(shared).map(() => 0)];
    return last;
  });
}
