import { posix } from 'node:path';
import type { GuideEntry } from '../../core/model/guide.ts';
import type { ModuleOutcome } from '../../core/model/snapshot.ts';
import { moduleFolder, slugOf } from '../../core/model/urls.ts';

// A snapshot links its guides only to the commands that it has, so each shard or machine has some of the links.

// The target of a Markdown link, with its brackets: `](help:Get-Item)`.
const LINK_TARGET = /(\]\((?:<[^>\n]*>|[^)\n]*)\))/;
const REFERENCE_TARGET = /^\]\(<?(help|module):/;

/** The first body, with each link replaced by a link to a reference page if another copy of the same text has one. */
function withAllLinks(bodies: string[]): string {
  // After the split, text is at the even indexes and link targets are at the odd indexes.
  const [first = [], ...others] = bodies.map((body) => body.split(LINK_TARGET));
  const hasSameText = (parts: string[]): boolean =>
    parts.length === first.length && parts.every((part, index) => index % 2 === 1 || part === first[index]);
  const copies = [first, ...others.filter(hasSameText)];
  return first
    .map((part, index) => copies.map((parts) => parts[index] ?? '').find((copy) => REFERENCE_TARGET.test(copy)) ?? part)
    .join('');
}

/** The guides of several folders, by file, as one snapshot of all `modules` would have written them. */
export function mergeGuides(
  copies: [file: string, entry: GuideEntry][],
  modules: ModuleOutcome[],
): [string, GuideEntry][] {
  const pages = new Set(
    modules.flatMap(({ name, files }) =>
      files.filter((file) => posix.dirname(file) === moduleFolder(name)).map((file) => posix.basename(file, '.md')),
    ),
  );
  const hasPage = (name: string): boolean => pages.has(slugOf(name));
  return [...Map.groupBy(copies, ([file]) => file)].flatMap(([file, copiesOfFile]): [string, GuideEntry][] => {
    const entries = copiesOfFile.map(([, entry]) => entry);
    const [first] = entries as [GuideEntry];
    // A shard that did not read a module took its about topics for guides. Drop such a guide if the topic has a page.
    const stem = posix.basename(first.path).replace(/\.help$/i, '');
    if (/^about_/i.test(stem) && hasPage(stem)) return [];
    const mentions = [...new Set(entries.flatMap((entry) => entry.mentions))].filter(hasPage);
    return [[file, { ...first, mentions, body: withAllLinks(entries.map(({ body }) => body)) }]];
  });
}
