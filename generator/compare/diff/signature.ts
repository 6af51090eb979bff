import { inProvider, membersOf } from '../../core/binding/sets.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import { fold } from '../../core/model/names.ts';
import type { Parameter } from '../../core/model/parameter.ts';
import { compareDefault } from './defaults.ts';
import { breaking, compatible, type Difference, listed, notice, phrase, withDoubt } from './difference.ts';
import { compareNamedCalls } from './named-calls.ts';
import { type CommandVersion, type CommandVersions, DYNAMIC_DOUBT, pairParameters } from './pairing.ts';
import { compareParameterNames } from './parameter-names.ts';
import { comparePipeline } from './pipeline.ts';
import { comparePositions } from './positions.ts';
import { compareTypes } from './types.ts';
import { compareValidation } from './validation.ts';
import { compareValues } from './values.ts';

function* compareOutputTypes(old: CommandEntry, next: CommandEntry): Generator<Difference> {
  const keyOf = ({ outputTypes }: CommandEntry): string =>
    outputTypes
      .map(({ type, fullType }) => fold(fullType ?? type))
      .sort()
      .join();
  if (keyOf(old) === keyOf(next)) return;
  const [before, after] = [old, next].map(({ outputTypes }) => outputTypes.map(({ type }) => type).sort());
  const readsTheSame = String(before) === String(after);
  const words = ({ outputTypes }: CommandEntry) =>
    listed(
      outputTypes.map(({ type, fullType }) => (readsTheSame && fullType) || type),
      'or',
    );
  if (old.outputTypes.length === 0) {
    yield compatible('output-type-changed', phrase`The output is now declared as ${words(next)}.`);
  } else if (next.outputTypes.length === 0) {
    yield notice('output-type-changed', phrase`The output is no longer declared as ${words(old)}.`);
  } else yield notice('output-type-changed', phrase`The output changed from ${words(old)} to ${words(next)}.`);
}

function* compareFeatures(old: CommandEntry, next: CommandEntry): Generator<Difference> {
  if (old.advanced && !next.advanced) {
    yield breaking('common-parameters-dropped', phrase`The common parameters, such as ${'-ErrorAction'}, are gone.`);
  } else if (next.advanced && !old.advanced) {
    const sentence = phrase`The command now takes the common parameters, and refuses arguments that went to ${'$args'}.`;
    yield notice('common-parameters-added', sentence);
  }
  if (old.confirmImpact && next.confirmImpact && old.confirmImpact !== next.confirmImpact) {
    const sentence = phrase`The confirm impact changed from ${old.confirmImpact} to ${next.confirmImpact}.`;
    yield notice('confirm-impact-changed', sentence);
  } else if (!old.shouldProcess && next.confirmImpact === 'High') {
    yield notice('confirm-impact-changed', phrase`The confirm impact is now ${'High'}, so the command may prompt.`);
  }
  if (next.hiddenByAlias && !old.hiddenByAlias) {
    yield notice('command-hidden', phrase`An alias of the same name, which runs ${next.hiddenByAlias}, now hides it.`);
  }
  yield* compareOutputTypes(old, next);
}

/** Sets are identified by their parameters, so a default set that was only renamed counts as unchanged. */
function* compareDefaultSet({ old, next, successors }: CommandVersions): Generator<Difference> {
  const [before, after] = [old, next].map(({ parameterSets }) => parameterSets.find((set) => set.default));
  if (old.parameterSets.length < 2 || next.parameterSets.length < 2) return;
  if (!before || !after) {
    if (before) yield notice('default-set-changed', phrase`The parameter set ${before.name} is no longer the default.`);
    if (after) yield notice('default-set-changed', phrase`The parameter set ${after.name} is now the default.`);
    return;
  }
  const surviving = new Set(successors.values());
  const oldMembers = new Set(membersOf(old, before.name).flatMap(({ parameter }) => successors.get(parameter) ?? []));
  const distanceTo = ({ name }: { name: string }): number =>
    new Set(membersOf(next, name).map(({ parameter }) => parameter))
      .intersection(surviving)
      .symmetricDifference(oldMembers).size;
  const distance = distanceTo(after);
  // A default set that kept its name has changed only if another set now has exactly its former parameters.
  const isNearer = (set: { name: string }): boolean =>
    distanceTo(set) < (before.name === after.name ? Math.min(distance, 1) : distance);
  if (!next.parameterSets.some(isNearer)) return;
  yield notice(
    'default-set-changed',
    before.name === after.name
      ? phrase`The default parameter set, ${after.name}, now holds other parameters.`
      : phrase`The default parameter set changed from ${before.name} to ${after.name}.`,
  );
}

function* compareParameter(old: Parameter, next: Parameter): Generator<Difference> {
  const types = [...compareTypes(old, next)];
  yield* types;
  // If the new type refuses the old arguments, changes to the rules add nothing.
  if (!types.some(({ severity }) => severity === 'breaking')) {
    yield* compareValues(old, next);
    yield* compareValidation(old, next);
  }
  if (next.obsolete && !old.obsolete) {
    const reason = next.obsoleteMessage ? `: ${next.obsoleteMessage}` : '.';
    yield notice('parameter-obsolete', phrase`${next} is now obsolete${[reason]}`, next);
  }
  const [declared, declares] = [old, next].map(({ wildcardsSource }) => wildcardsSource === 'attribute');
  if (declared && !declares) yield notice('wildcards-changed', phrase`${next} no longer declares wildcards.`, next);
  if (declares && !declared) yield compatible('wildcards-changed', phrase`${next} now declares wildcards.`, next);
}

function* comparePairing(versions: CommandVersions): Generator<Difference> {
  yield* compareParameterNames(versions);
  for (const [old, next] of versions.successors) {
    const doubt =
      old.dynamic || next.dynamic ? DYNAMIC_DOUBT : next.transformed && 'an attribute converts its arguments';
    for (const difference of compareParameter(old, next)) yield withDoubt(difference, doubt);
    // A cmdlet's defaults cannot be seen.
    if ((versions.old.kind === 'cmdlet') === (versions.next.kind === 'cmdlet')) yield* compareDefault(old, next);
  }
}

/** A key of the facts that calls depend on. It leaves out help, which may change without affecting a call. */
const bindingKey = ({ command, common }: CommandVersion): string =>
  JSON.stringify([
    [command.advanced, command.shouldProcess, command.paging],
    command.parameterSets.map((set) => [set.name, set.default]),
    command.parameters.map(({ description, helpMessage, ...facts }) => facts),
    common.map(({ name }) => name),
  ]);

export function compareSignatures(old: CommandVersion, next: CommandVersion): Difference[] {
  let differences = [...compareFeatures(old.command, next.command)];
  if (bindingKey(old) !== bindingKey(next)) {
    const inFileSystem = (side: CommandVersion): CommandVersion => ({ ...side, command: inProvider(side.command) });
    const calls = pairParameters(inFileSystem(old), inFileSystem(next));
    differences = [
      ...comparePairing(pairParameters(old, next)),
      ...compareNamedCalls(calls),
      ...comparePositions(calls),
      ...comparePipeline(calls),
      ...compareDefaultSet(calls),
      ...differences,
    ];
  }
  const differsInReadMode = (old.command.readFromSource === undefined) !== (next.command.readFromSource === undefined);
  return differences.map((difference) =>
    withDoubt(difference, differsInReadMode && 'the command was read from its declaration alone'),
  );
}
