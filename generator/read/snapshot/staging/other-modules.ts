import { findSnapshot } from '../../../content/snapshot-file.ts';
import { byName, fold } from '../../../core/model/names.ts';
import type { ModuleOutcome, Snapshot } from '../../../core/model/snapshot.ts';
import { mergeShapes } from '../../../core/model/type-entry.ts';

// With `--keep-others`, the modules that a run does not select stay as the last snapshot left them.

/** The modules of the last snapshot in `content` that are not among `selected`. */
export function otherModulesOf(content: string, selected: ModuleOutcome[]): ModuleOutcome[] {
  const names = new Set(selected.map(({ name }) => fold(name)));
  return findSnapshot(content)?.modules.filter(({ name }) => !names.has(fold(name))) ?? [];
}

/** A new snapshot with `others` added, and with the shared types that the last snapshot in `content` gave them. */
export function withOtherModules(snapshot: Snapshot, others: ModuleOutcome[], content: string): Snapshot {
  if (others.length === 0) return snapshot;
  const names = new Set(others.map(({ name }) => name));
  const theirTypes = (findSnapshot(content)?.types ?? [])
    .map((shape) => ({ ...shape, modules: shape.modules.filter((name) => names.has(name)) }))
    .filter(({ modules }) => modules.length > 0);
  return {
    ...snapshot,
    modules: [...snapshot.modules, ...others].sort(byName),
    types: mergeShapes([...(snapshot.types ?? []), ...theirTypes]),
  };
}
