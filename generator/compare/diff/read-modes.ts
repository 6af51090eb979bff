import { fold, sameName } from '../../core/model/names.ts';
import type { Release } from './release.ts';

const READ_MODE_DOUBT = 'one snapshot read it from source, and the other did not';

/** A reason for doubt if a difference in a command may only come from different `--read` modes of the two snapshots. */
export function readModeDoubt(module: string, command: string, ...sides: [Release, Release]): string | false {
  const modules = sides.map((side) => side.modules.get(fold(module)));
  const [old, next] = modules.map((documented) => documented?.entry.readFromSource !== undefined);
  if (modules.includes(undefined)) return false;
  if (old !== next) return READ_MODE_DOUBT;
  const [oldMode, nextMode] = sides.map((side) => side.outcomes.get(fold(module))?.read);
  if (old || oldMode === nextMode) return false;
  // `--read either` adds single functions to those of an import.
  const commands = modules.flatMap((documented) => documented?.commands ?? []);
  return (
    commands.some(({ entry }) => entry.readFromSource !== undefined && (!command || sameName(entry.name, command))) &&
    READ_MODE_DOUBT
  );
}
