import { DEFAULT_PROVIDER } from '../../../core/binding/sets.ts';
import { byName } from '../../../core/model/names.ts';
import type { RawCommand, RawParameter, RawSignature } from '../../pwsh/raw-facts.ts';

export interface ProviderAnswer extends RawSignature {
  name: string;
}

export interface GatheredParameter {
  raw: RawParameter;
  /** The answer in which it came first. */
  signature: RawSignature;
  /** Empty when every provider has it. */
  providers: string[];
}

const namesIn = ({ parameters }: RawSignature): Set<string> => new Set(parameters.map(([name]) => name));

/** Each provider's signature, the default provider's first; none if they all agree. */
export function providerAnswers(command: RawCommand): ProviderAnswer[] {
  const asked = command.providers ?? [];
  const withPath = asked.find(({ name }) => name === DEFAULT_PROVIDER);
  // What any path at all brings is the argument's doing, not a provider's.
  if (!withPath || namesIn(withPath).symmetricDifference(namesIn(command)).size > 0) return [];
  const others = asked.filter((answer) => answer !== withPath).sort(byName);
  const differs = others.some((answer) => namesIn(answer).symmetricDifference(namesIn(command)).size > 0);
  return differs ? [{ name: DEFAULT_PROVIDER, sets: command.sets, parameters: command.parameters }, ...others] : [];
}

/** Every parameter that any provider has, once. */
export function gatherParameters(command: RawCommand, answers: ProviderAnswer[]): GatheredParameter[] {
  if (answers.length === 0) return command.parameters.map((raw) => ({ raw, signature: command, providers: [] }));
  const gathered = new Map<string, GatheredParameter>();
  for (const signature of answers) {
    for (const raw of signature.parameters) {
      const known = gathered.get(raw[0]) ?? { raw, signature, providers: [] };
      known.providers.push(signature.name);
      gathered.set(raw[0], known);
    }
  }
  return [...gathered.values()].map((one) => (one.providers.length < answers.length ? one : { ...one, providers: [] }));
}
