import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, isAbsolute, join, resolve } from 'node:path';
import { compareNames } from '../../core/model/names.ts';
import { someOf } from '../../core/model/wording.ts';
import { signatureOf, statOf } from '../../system/file-tree.ts';
import { realPath } from '../../system/paths.ts';
import { userFolder, userSettings } from '../../system/user-folder.ts';

// What was installed when the user's snapshot was taken. It holds paths, so it lies beside the snapshot, not in it.
const RECORD = 'installed.json';
const MOST_NAMED = 3;

/** For each folder of the module path, the state of each module in it. */
type Installed = Record<string, Record<string, string>>;

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => !name.startsWith('.'));
  } catch {
    return [];
  }
}

/** Only the files by which PowerShell finds a module are looked at, since every look-up at the prompt waits for this. */
function stateOf(folder: string): string {
  return namesIn(folder)
    .flatMap((name) => {
      if (/^\d+(\.\d+)+$/.test(name)) return `${name}(${stateOf(join(folder, name))})`;
      return /\.ps[dm]1$/i.test(name)
        ? signatureOf(statOf(join(folder, name)))
        : /\.(dll|cdxml)$/i.test(name)
          ? name
          : [];
    })
    .join();
}

function installedIn(roots: string[]): Installed {
  const modulesIn = (root: string): [string, string][] =>
    namesIn(root)
      .map((name): [string, string] => [name, stateOf(join(root, name))])
      .filter(([, state]) => state);
  return Object.fromEntries(
    roots.filter(isAbsolute).map((root) => [resolve(root), Object.fromEntries(modulesIn(root))]),
  );
}

const isUsers = (content: string): boolean => realPath(content) === realPath(userSettings().content);

/** Does nothing unless `content` is the user's own folder. */
export function rememberInstalled(content: string, modulePath: string[]): void {
  if (isUsers(content)) writeFileSync(userFolder(RECORD), JSON.stringify(installedIn(modulePath)));
}

function recalled(): Installed | undefined {
  try {
    return JSON.parse(readFileSync(userFolder(RECORD), 'utf8')) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Names the modules that were installed, updated or removed since the user's snapshot, if `content` is that. */
export function changeWarning(content: string): string | undefined {
  const before = isUsers(content) ? recalled() : undefined;
  if (!before) return undefined;
  const now = installedIn([...new Set([...Object.keys(before), ...(process.env.PSModulePath ?? '').split(delimiter)])]);
  const changed = Object.entries(now).flatMap(([root, modules]) =>
    Object.keys({ ...before[root], ...modules }).filter((name) => before[root]?.[name] !== modules[name]),
  );
  const names = [...new Set(changed)].sort(compareNames);
  if (names.length === 0) return undefined;
  return `The installed modules have changed since this snapshot: ${someOf(names, MOST_NAMED)}. Run Update-Atlas, or "cmdlet-atlas build --user".`;
}
