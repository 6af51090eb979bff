import type { CommandEntry } from '../../core/model/entry.ts';
import type { DocumentedModule } from '../../core/model/layout.ts';
import { sameName } from '../../core/model/names.ts';
import { breaking, compatible, type Difference, notice, says } from './difference.ts';
import { type Meaning, meaningsIn, type Release } from './release.ts';
import { compareSignatures } from './signature.ts';

export type Placed = Difference & { module: string; command: string };

interface Releases {
  old: Release;
  next: Release;
}

const placed = ({ module, name }: { module: string; name: string }, difference: Difference): Placed => ({
  ...difference,
  module,
  command: name,
});

const runs = (meaning: Meaning): string => (meaning.as === 'outside' ? meaning.target : meaning.command.name);
const placeOf = (meaning: Meaning): { module: string; name: string } =>
  meaning.as === 'outside' ? meaning : meaning.command;

/** What the name runs now: in its own module, or else in one that has gained it. */
function successorOf(before: Meaning, { old, next }: Releases): Meaning | undefined {
  const own = next.meanings(before.name, before.module);
  const kind = before.as === 'outside' ? undefined : before.command.kind;
  return (
    own.find((now) => now.as === before.as && (now.as === 'outside' || now.command.kind === kind)) ??
    own[0] ??
    next.meanings(before.name).find(({ name, module }) => old.meanings(name, module).length === 0)
  );
}

function* compareCommand(command: CommandEntry, now: Meaning, releases: Releases): Generator<Difference> {
  const { name, module } = command;
  if (!sameName(module, now.module)) {
    const qualified = `${module}\\${name}`;
    yield notice('command-moved', says`${name} moved from ${module} to ${now.module}, so ${qualified} finds nothing.`);
  }
  if (now.as === 'outside') {
    yield notice('command-renamed', says`${name} is now an alias of ${now.target}, which was not compared with it.`);
    return;
  }
  const differences = compareSignatures(
    { command, common: releases.old.commonParameters },
    { command: now.command, common: releases.next.commonParameters },
  );
  const merged = now.as === 'alias' && releases.old.meanings(runs(now), now.module).some(({ as }) => as === 'command');
  if (merged) {
    yield compatible('command-renamed', says`${name} is now an alias of ${runs(now)}.`);
    // The command that remains has a comparison of its own, which tells what was added.
    for (const difference of differences.filter(({ severity }) => severity !== 'compatible')) {
      yield { ...difference, sentence: says`For calls of ${name}: ${difference.sentence}` };
    }
    return;
  }
  if (now.as === 'alias') {
    yield compatible('command-renamed', says`${name} was renamed ${runs(now)}; the old name is an alias.`);
  }
  yield* differences;
}

function compareAlias(before: Meaning, now: Meaning | undefined, releases: Releases): Placed[] {
  const { name } = before;
  const owner =
    before.as === 'outside' ? undefined : successorOf({ ...before, as: 'command', name: runs(before) }, releases);
  const place = placeOf(owner ?? before);
  if (!now) return [placed(place, breaking('alias-removed', says`The alias ${name} was removed.`))];
  if (sameName(runs(now), runs(owner ?? before))) {
    const moved = notice('alias-changed', says`The alias ${name} moved to ${now.module}.`);
    return sameName(now.module, place.module) ? [] : [placed(place, moved)];
  }
  if (now.as === 'command') {
    return [placed(place, notice('alias-changed', says`${name} is now a command of its own, no longer an alias.`))];
  }
  // An alias that left a command which is still there runs something else for certain.
  const make = owner && now.as === 'alias' ? breaking : notice;
  return [placed(place, make('alias-changed', says`The alias ${name} now runs ${runs(now)}, not ${runs(before)}.`))];
}

function* additionsTo(module: DocumentedModule, releases: Releases): Generator<Placed> {
  const { old } = releases;
  const isInherited = (name: string): boolean =>
    old.meanings(name).some((was) => was.as === 'command' && successorOf(was, releases)?.module === module.entry.name);
  const added = new Set<CommandEntry>();
  for (const now of meaningsIn(module)) {
    if (now.as === 'command') {
      const before = old.meanings(now.name, now.module);
      const wasOwnAlias = before.some((was) => was.as === 'alias' && now.command.aliases.includes(runs(was)));
      if (wasOwnAlias || [now.name, ...now.command.aliases].some(isInherited)) continue;
      added.add(now.command);
      yield placed(now, compatible('command-added', says`${now.name} is new.`));
    } else if (old.meanings(now.name, now.module).length === 0 && !isInherited(now.name)) {
      if (now.as === 'alias' && added.has(now.command)) continue;
      yield placed(placeOf(now), compatible('alias-added', says`The alias ${now.name} is new.`));
    }
  }
}

/** Without `next`, the module's removal has been told, and only the commands that moved out of it are. */
export function* compareCommands(
  old: DocumentedModule,
  next: DocumentedModule | undefined,
  releases: Releases,
): Generator<Placed> {
  for (const before of meaningsIn(old)) {
    const now = successorOf(before, releases);
    if (!now && !next) continue;
    if (before.as !== 'command') yield* compareAlias(before, now, releases);
    else if (!now) yield placed(before, breaking('command-removed', says`${before.name} was removed.`));
    else for (const difference of compareCommand(before.command, now, releases)) yield placed(placeOf(now), difference);
  }
  if (next) yield* additionsTo(next, releases);
}
