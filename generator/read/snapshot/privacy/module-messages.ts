import { unrecorded } from '../../../system/inputs.ts';
import { isHiddenOrPackages, walk } from '../../../system/walk.ts';
import type { Target } from '../selection/selection.ts';
import { isUnmistakable, secretsInCode, withoutSecrets } from './secret-text.ts';
import { readCode } from './written-text.ts';

// A module may be a single file in a home folder, and a message must not cost a walk over that whole folder.
const MAX_ENTRIES = 5000;

function codeFilesOf({ kind, paths, folders, shipped }: Target): string[] {
  if (shipped) return [];
  if (kind === 'scripts') return paths;
  const options = { ignoreErrors: true, breadthFirst: true, followLinks: true, skip: isHiddenOrPackages };
  return folders.flatMap((folder) => Array.from(walk(folder, options).take(MAX_ENTRIES), ({ path }) => path));
}

/** The secrets that a module's files assign. They are known even if the module cannot be parsed or loaded. */
export const secretsInFilesOf = (target: Target): string[] =>
  unrecorded(() => codeFilesOf(target).flatMap((file) => readCode(file).flatMap(secretsInCode)));

/**
 * The filter for the messages about a module. A message may quote a secret from code that could not be parsed or
 * loaded, so the module's files are searched for secrets when the first message comes.
 */
export function createMessageFilter(target: Target): (message: string) => string {
  let secrets: string[] | undefined;
  return (message) => {
    secrets ??= secretsInFilesOf(target);
    const isQuoted = (secret: string): boolean => [`'${secret}'`, `"${secret}"`].some((text) => message.includes(text));
    return withoutSecrets(
      message,
      secrets.filter((secret) => isUnmistakable(secret) || isQuoted(secret)),
    );
  };
}
