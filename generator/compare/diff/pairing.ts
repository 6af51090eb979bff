import { type Binder, createBinder } from '../../core/binding/prefixes.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import { fold } from '../../core/model/names.ts';
import type { Parameter } from '../../core/model/parameter.ts';

export interface CommandVersion {
  command: CommandEntry;
  common: Parameter[];
}

/** Two versions of a command, and which parameter became which. */
export interface CommandVersions {
  old: CommandEntry;
  next: CommandEntry;
  binders: { old: Binder; next: Binder };
  /** Maps each old parameter that still exists to the new parameter that its name binds to. */
  successors: Map<Parameter, Parameter>;
}

export const spellingsOf = ({ name, aliases }: Parameter): string[] => [name, ...aliases];
export const hasSpelling = (parameter: Parameter, spelling: string): boolean =>
  spellingsOf(parameter).some((name) => fold(name) === fold(spelling));

export const DYNAMIC_DOUBT = 'dynamic parameters depend on the call and on the machine';

export function pairParameters(old: CommandVersion, next: CommandVersion): CommandVersions {
  const binderOf = ({ command, common }: CommandVersion): Binder => createBinder(command, command.parameters, common);
  const binders = { old: binderOf(old), next: binderOf(next) };
  const bySpelling = new Map(
    next.command.parameters.flatMap((parameter) =>
      spellingsOf(parameter).map((name) => [fold(name), parameter] as const),
    ),
  );
  const successors = new Map<Parameter, Parameter>();
  for (const parameter of old.command.parameters) {
    const same = bySpelling.get(fold(parameter.name));
    if (same) successors.set(parameter, same);
  }
  // -Path still binds after it became -Paths, but not to a parameter that was there before.
  const taken = new Set(successors.values());
  for (const parameter of old.command.parameters.filter((name) => !successors.has(name))) {
    const found = binders.next.resolve(parameter.name);
    const longer = found.length === 1 ? bySpelling.get(fold(found[0] as string)) : undefined;
    if (longer && !taken.has(longer)) successors.set(parameter, longer);
  }
  return { old: old.command, next: next.command, binders, successors };
}

/** The same parameters in the new version; undefined if one of them is gone. */
export function successorsOf(
  { successors }: CommandVersions,
  parameters: readonly Parameter[],
): Parameter[] | undefined {
  const found = parameters.flatMap((parameter) => successors.get(parameter) ?? []);
  return found.length === parameters.length ? found : undefined;
}
