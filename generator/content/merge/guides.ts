import { posix } from 'node:path';
import type { GuideEntry } from '../../core/model/guide.ts';
import type { ModuleOutcome } from '../../core/model/snapshot.ts';
import { moduleFolder, slugOf } from '../../core/model/urls.ts';

// A snapshot links its guides to the commands that it has, so each shard or machine has a part of the links.

const ADDRESS = /(\]\((?:<[^>\n]*>|[^)\n]*)\))/;
const TO_REFERENCE = /^\]\(<?(help|module):/;

function withAllLinks(bodies: string[]): string {
  const [first = [], ...others] = bodies.map((body) => body.split(ADDRESS));
  const alike = others.filter(
    (parts) => parts.length === first.length && parts.every((part, at) => at % 2 === 1 || part === first[at]),
  );
  return first
    .map((own, at) => [own, ...alike.map((parts) => parts[at] ?? '')].find((one) => TO_REFERENCE.test(one)) ?? own)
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
  return [...Map.groupBy(copies, ([file]) => file)].flatMap(([file, some]): [string, GuideEntry][] => {
    const entries = some.map(([, entry]) => entry);
    const [first] = entries as [GuideEntry];
    // A topic became a guide where its module was not read.
    const stem = posix.basename(first.path).replace(/\.help$/i, '');
    if (/^about_/i.test(stem) && hasPage(stem)) return [];
    const mentions = [...new Set(entries.flatMap((entry) => entry.mentions))].filter(hasPage);
    return [[file, { ...first, mentions, body: withAllLinks(entries.map(({ body }) => body)) }]];
  });
}
