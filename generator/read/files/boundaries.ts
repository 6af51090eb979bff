import { basename, dirname } from 'node:path';
import type { Reporter } from '../../core/model/problems.ts';
import { someOf } from '../../core/model/wording.ts';
import { Boundary } from '../../system/boundary.ts';
import { repositoryRootOf } from '../../system/file-tree.ts';
import type { InputRecord } from '../../system/inputs.ts';
import { displayPath, isInside, realPath } from '../../system/paths.ts';

/** The name of a file that may be an input wherever it is in a repository: `Shop.ps1`, `mkdocs.yml`, `.pages`. */
const INPUT_NAME = /\.(ps[dm]?1|ps1xml|cs|csproj|props|targets|xml|maml|ya?ml|json|pages)$/i;

/**
 * The boundary around some input folders: the repository of each, or without one the folder and what stands beside it.
 * A folder may itself be reached through a link. `others` are more files and folders that may be read.
 */
export function boundaryAround(folders: string[], others: string[] = []): Boundary {
  const spellings = folders.flatMap((folder) => [folder, realPath(folder)]);
  const roots = spellings.flatMap((folder) => [folder, repositoryRootOf(folder) ?? folder]);
  const outsideGit = spellings.filter((folder) => !repositoryRootOf(folder));
  return new Boundary(
    [...roots, ...others].filter(Boolean),
    outsideGit.map((folder) => dirname(folder)),
  );
}

function leftOutMessage(paths: string[]): string {
  const [verb, subject] = paths.length > 1 ? ['lead', 'they are'] : ['leads', 'it is'];
  // Only the first few are named, so the links that most surely are inputs come first.
  const ordered = paths.toSorted().sort((a, b) => Number(INPUT_NAME.test(b)) - Number(INPUT_NAME.test(a)));
  return `${someOf(ordered.map(displayPath))} ${verb} outside the repository, so ${subject} not read. Copy what should be published into the repository.`;
}

/** Reports the paths that some work was kept from. A link that is unlikely to be an input is only a notice. */
export function reportLeftOut(
  { leftOut }: InputRecord,
  ownFolders: string[],
  { warn, notice }: Pick<Reporter, 'warn' | 'notice'>,
): void {
  const isLikelyInput = (path: string): boolean =>
    INPUT_NAME.test(path) || (!basename(path).startsWith('.') && ownFolders.some((folder) => isInside(folder, path)));
  const paths = [...leftOut.keys()].filter((path) => basename(path) !== 'node_modules');
  const { likely, unlikely } = Object.groupBy(paths, (path) => (isLikelyInput(path) ? 'likely' : 'unlikely'));
  if (likely) warn(leftOutMessage(likely));
  if (unlikely) notice(leftOutMessage(unlikely));
}
