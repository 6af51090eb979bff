import type { CommandEntry } from '../model/entry.ts';
import { sameName } from '../model/names.ts';
import type { Membership, Parameter } from '../model/parameter.ts';
import { membershipIn } from './set-choice.ts';

type Signature = Pick<CommandEntry, 'parameterSets' | 'parameters'>;

/**
 * The command as it is in one provider: that provider's sets, and only the parameters that exist there. Without a
 * name, or with one that the entry lacks, the provider is the entry's first: FileSystem.
 */
export function inProvider<Command extends Signature & Pick<CommandEntry, 'providers'>>(
  command: Command,
  provider = '',
): Command {
  const found = command.providers.find(({ name }) => sameName(name, provider)) ?? command.providers[0];
  if (!found) return command;
  const parameterSets = found.parameterSets.length > 0 ? found.parameterSets : command.parameterSets;
  const known = new Set(parameterSets.map(({ name }) => name));
  const parameters = command.parameters
    .filter((parameter) => existsIn(parameter, found.name))
    .map((parameter) => {
      const sets = parameter.sets.filter(({ name }) => known.has(name));
      return sets.length === parameter.sets.length ? parameter : { ...parameter, sets };
    });
  return { ...command, parameterSets, parameters };
}

/** Sorts a parameter without a position after all positional ones: positions are 32-bit integers. */
export const AFTER_ALL_POSITIONS = 2 ** 31;

/** The parameters of one set as its syntax line orders them: by position, then the mandatory, then the rest. */
export function membersOf({ parameters }: Signature, set: string): { parameter: Parameter; membership: Membership }[] {
  const rank = ({ position, mandatory }: Membership): number => position ?? AFTER_ALL_POSITIONS + (mandatory ? 0 : 1);
  return parameters
    .flatMap((parameter) => {
      const membership = membershipIn(parameter, set);
      return membership ? { parameter, membership } : [];
    })
    .sort((a, b) => rank(a.membership) - rank(b.membership));
}

/** The one set that a parameter belongs to, if the command has others. */
export const onlySetOf = ({ parameterSets }: Signature, { sets }: Parameter): string | undefined =>
  parameterSets.length > 1 && sets.length === 1 ? sets[0]?.name : undefined;

/** The parameters that share no set with this one, so that no call can have both. */
export function excludedBy({ parameterSets, parameters }: Signature, parameter: Parameter): Parameter[] {
  const own = new Set(parameter.sets.map(({ name }) => name));
  if (own.size === 0 || parameterSets.every(({ name }) => own.has(name))) return [];
  return parameters.filter(({ sets }) => sets.length > 0 && !sets.some(({ name }) => own.has(name)));
}

/** The provider for which an entry's own `parameterSets` hold. */
export const DEFAULT_PROVIDER = 'FileSystem';

export const existsIn = ({ providers }: Pick<Parameter, 'providers'>, provider: string): boolean =>
  providers.length === 0 || providers.includes(provider);
