import { basename, join } from 'node:path';
import type { GuideEntry } from '../../core/model/guide.ts';
import { compareNames, fold } from '../../core/model/names.ts';
import { capitalised } from '../../core/model/wording.ts';
import { firstField } from '../markdown/front-matter.ts';
import { type GuideRoot, isIndexFile, MARKDOWN_FILE } from './guide-files.ts';
import { pathIn } from './project.ts';
import { type MkDocs, positionOf, type SiteConfig } from './site-config.ts';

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
  /** The first position at which a table of contents lists the guide, or any guide in the folder. */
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

/** Pads numbers with zeros, so that "2-setup" sorts before "10-usage". */
const padded = (name: string): string =>
  name.replace(MARKDOWN_FILE, '').replace(/\d+/g, (digits) => digits.padStart(12, '0'));
const positionIn = ({ fields }: Sortable): number | undefined =>
  positionOf(firstField(fields, 'sidebar_position', 'nav_order', 'order', 'weight', 'position'));

const inSection = <Guide>(section: string, placed: Placed<Guide>): Placed<Guide> => ({
  ...placed,
  sections: [section, ...placed.sections],
});

/**
 * Orders the guides and subfolders of a folder. `names` is from the folder's config; `unlisted` is the `listed` of the
 * rest.
 */
function siblingComparer<Guide>(names: string[], unlisted: number): (a: Branch<Guide>, b: Branch<Guide>) => number {
  const placeOfOthers = names.includes('...') ? names.indexOf('...') : names.length;
  const placeInConfig = ({ name }: Branch<Guide>): number =>
    names.includes(fold(name)) ? names.indexOf(fold(name)) : placeOfOthers;
  const isOpeningPage = ({ name, position, listed }: Branch<Guide>): boolean => {
    const isUnplacedOverview = position === undefined && listed === unlisted && /^overview\./i.test(name);
    return MARKDOWN_FILE.test(name) && (isIndexFile(name) || isUnplacedOverview);
  };
  const isNumbered = ({ name }: Branch<Guide>): boolean => /^\d/.test(name);
  const isUnnumberedSection = (branch: Branch<Guide>): boolean =>
    !isNumbered(branch) && (branch.guides[0]?.sections.length ?? 0) > 0;
  return (a, b) =>
    placeInConfig(a) - placeInConfig(b) ||
    Number(isOpeningPage(b)) - Number(isOpeningPage(a)) ||
    (a.position ?? Number.MAX_VALUE) - (b.position ?? Number.MAX_VALUE) ||
    a.listed - b.listed ||
    // As in MkDocs, pages come before folders, unless their names are numbered.
    Number(isNumbered(b)) - Number(isNumbered(a)) ||
    Number(isUnnumberedSection(a)) - Number(isUnnumberedSection(b)) ||
    compareNames(padded(a.name), padded(b.name));
}

/**
 * Orders the guides below a folder, with a section for each subfolder. `contents` numbers the pages of a table of
 * contents.
 */
function orderByFolders<Guide extends Sortable>(
  folder: string,
  guides: Guide[],
  config: SiteConfig,
  contents: Map<string, number>,
): Placed<Guide>[] {
  function branchOf(name: string, members: Guide[]): Branch<Guide> {
    const path = join(folder, name);
    const listed = members.reduce(
      (least, { file }) => Math.min(least, contents.get(fold(file).replace(MARKDOWN_FILE, '')) ?? least),
      contents.size,
    );
    const [guide] = members as [Guide];
    if (guide.file === path)
      return { name, position: positionIn(guide), listed, guides: [{ guide, sections: [], label: '' }] };
    const { label, position } = config.folderConfig(path);
    const index = members.find(({ file }) => isIndexFile(file) && join(path, basename(file)) === file);
    const inside = orderByFolders(path, members, config, contents);
    // A folder that holds nothing but its index page needs no section.
    const isSinglePage = index && members.length === 1;
    const section = label || wordsOfName(name);
    return {
      name,
      position: position ?? (index && positionIn(index)),
      listed,
      guides: isSinglePage ? inside : inside.map((placed) => inSection(section, placed)),
    };
  }

  const byFirstSegment = Map.groupBy(guides, ({ file }) => pathIn(folder, file).replace(/\/.*/s, ''));
  return Array.from(byFirstSegment, ([name, members]) => branchOf(name, members))
    .sort(siblingComparer(config.folderConfig(folder).names, contents.size))
    .flatMap((branch) => branch.guides);
}

/** Orders the guides of a root: first as the `nav` of mkdocs.yml lists them, then the other guides by their folders. */
export function inReadingOrder<Guide extends Sortable>(
  root: GuideRoot,
  guides: Guide[],
  config: SiteConfig,
  mkDocs: MkDocs | undefined,
): Placed<Guide>[] {
  if (root.isFile) return guides.map((guide) => ({ guide, sections: [], label: '' }));
  const byFile = new Map(guides.map((guide) => [fold(guide.file), guide]));
  const taken = new Set<Guide>();
  const inNav = (mkDocs?.nav ?? []).flatMap(({ file, label, sections }) => {
    const guide = byFile.get(file);
    if (!guide || taken.has(guide)) return [];
    taken.add(guide);
    return { guide, label, sections };
  });
  const listed = new Map((mkDocs ? [] : config.listedPages(root)).map((page, index) => [page, index]));
  const others = orderByFolders(
    root.folder,
    guides.filter((guide) => !taken.has(guide)),
    config,
    listed,
  );
  return inNav.length > 0 ? [...inNav, ...others.map((placed) => inSection('More', placed))] : others;
}

/**
 * The `order` of each guide, from its list of sections. Numbers count within a section, so a new guide changes few
 * entries.
 */
export function orderNumbers(sectionLists: string[][]): number[][] {
  let last: number[] = [-1];
  return sectionLists.map((sections, index) => {
    const before = sectionLists[index - 1] ?? [];
    const firstDifference = sections.findIndex((name, depth) => name !== before[depth]);
    const sharedDepth = firstDifference < 0 ? sections.length : firstDifference;
    last = [...last.slice(0, sharedDepth), (last[sharedDepth] ?? -1) + 1, ...sections.slice(sharedDepth).map(() => 0)];
    return last;
  });
}
