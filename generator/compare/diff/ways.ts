import { fold, sameName } from '../../core/model/names.ts';
import type { Release } from './release.ts';

const OTHER_WAY = 'one snapshot read it from source, and the other did not';

/** Why a difference in a command may only come from how the two snapshots read its module. */
export function doubtOfWays(module: string, command: string, ...sides: [Release, Release]): string | false {
  const modules = sides.map((side) => side.modules.get(fold(module)));
  const [old, next] = modules.map((one) => one?.entry.readFromSource !== undefined);
  if (modules.includes(undefined)) return false;
  if (old !== next) return OTHER_WAY;
  const [oldWay, nextWay] = sides.map((side) => side.outcomes.get(fold(module))?.read);
  if (old || oldWay === nextWay) return false;
  // `--read either` adds single functions to those of an import.
  const commands = modules.flatMap((one) => one?.commands ?? []);
  return (
    commands.some(({ entry }) => entry.readFromSource !== undefined && (!command || sameName(entry.name, command))) &&
    OTHER_WAY
  );
}
