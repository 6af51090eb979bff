import { dirname, resolve } from 'node:path';
import type { Settings } from '../../../core/model/settings.ts';
import type { Boundary } from '../../../system/boundary.ts';
import { mayRead } from '../../../system/inputs.ts';
import { isInside, realPath } from '../../../system/paths.ts';
import { boundaryAround } from '../../files/boundaries.ts';
import type { RawInstallation } from '../../pwsh/raw-facts.ts';
import type { Target } from '../selection/selection.ts';

/**
 * What may be read for a module whose code does not run: its own repository, those of `--help-path`, and the help that
 * PowerShell has installed. An import has no boundary, because the module's code can read any file anyway.
 */
export function boundaryOfModule(
  target: Target,
  settings: Settings,
  { home, userHelpFolder, modulePath }: RawInstallation,
): Boundary | undefined {
  const isScriptToImport = target.kind === 'scripts' && settings.read === 'either';
  if (settings.read === 'import' || target.shipped || isScriptToImport) return undefined;
  const helpPaths = settings.helpPath.map((path) => resolve(path));
  const { file } = target;
  const isInstalled = file !== undefined && modulePath.some((folder) => folder && isInside(folder, file));
  // Some package managers install each file as a link into their store.
  if (isInstalled) {
    const stored = dirname(realPath(file));
    return boundaryAround([...target.folders, ...helpPaths], [home, userHelpFolder, stored]);
  }
  // The user named the folder above a version folder, and the version folder may be a link that leads elsewhere.
  const named = settings.module.map((value) => resolve(value));
  const isNamed = file === undefined || named.includes(file) || named.includes(dirname(file));
  const parent = isNamed ? undefined : named.find((folder) => folder === dirname(dirname(file)));
  const namedScripts = file === undefined ? settings.script : [];
  return boundaryAround(
    [...(parent ? [parent] : target.folders), ...helpPaths],
    [home, userHelpFolder, ...namedScripts],
  );
}

/** A set of scripts without those that lead outside the boundary. If none is left, reading them tells why. */
export function withReadableScripts(target: Target): Target {
  const paths = target.kind === 'scripts' ? target.paths.filter(mayRead) : [];
  return paths.length > 0 ? { ...target, paths } : target;
}
