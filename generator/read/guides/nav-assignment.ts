import { join, sep } from 'node:path';
import { fold } from '../../core/model/names.ts';
import { MARKDOWN_FILE } from './guide-files.ts';
import { documentIdOf } from './sites/docusaurus.ts';
import type { NavEntry } from './sites/nav-entries.ts';

export interface Sortable {
  file: string;
  fields: Map<string, string>;
  outline: { title: string };
}

const leavesOf = (entries: NavEntry[]): NavEntry[] =>
  entries.flatMap((entry) => (entry.kind === 'section' ? leavesOf(entry.entries) : entry));

/**
 * Gives each guide to one entry: the first that names its file or id, else the innermost folder that is named, else the
 * first pattern that matches, else the first entry for the rest.
 */
export function assignGuides<Guide extends Sortable>(
  entries: NavEntry[],
  guides: Guide[],
): { assigned: Map<NavEntry, Guide[]>; unassigned: Guide[] } {
  const left = new Set(guides);
  const assigned = new Map<NavEntry, Guide[]>();
  const leaves = leavesOf(entries);
  const byFile = Map.groupBy(guides, ({ file }) => fold(file));
  const byUid = Map.groupBy(guides, ({ fields }) => fields.get('uid'));
  let byId: Map<string, Guide[]> | undefined;

  function assign(entry: NavEntry, candidates: Guide[]): void {
    const members = candidates.filter((guide) => left.has(guide));
    for (const guide of members) left.delete(guide);
    if (members.length > 0) assigned.set(entry, members);
  }
  const below = (folder: string): Guide[] =>
    [...left].filter(({ file }) => fold(file).startsWith(fold(join(folder, sep))));

  for (const entry of leaves) {
    if (entry.kind === 'path') assign(entry, byFile.get(fold(entry.path)) ?? []);
    if (entry.kind === 'uid') assign(entry, byUid.get(entry.uid) ?? []);
    if (entry.kind !== 'document') continue;
    byId ??= Map.groupBy(guides, ({ file, fields }) => fold(documentIdOf(entry.folder, file, fields)));
    assign(entry, byId.get(fold(entry.id)) ?? []);
  }
  const folders = leaves.flatMap((entry) => (entry.kind === 'path' && !MARKDOWN_FILE.test(entry.path) ? entry : []));
  for (const entry of folders.sort((a, b) => b.path.length - a.path.length)) assign(entry, below(entry.path));
  const rests = leaves.filter((entry) => entry.kind === 'rest');
  for (const entry of rests.sort((a, b) => Number(!a.matches) - Number(!b.matches))) {
    assign(
      entry,
      below(entry.folder).filter(({ file }) => entry.matches?.(file) ?? true),
    );
  }
  return { assigned, unassigned: [...left] };
}
