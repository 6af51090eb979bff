import { DEFAULT_PROVIDER } from '../../../core/binding/sets.ts';
import { byName } from '../../../core/model/names.ts';
import type { RawCommand, RawParameter, RawSignature } from '../../pwsh/raw-facts.ts';

export interface ProviderSignature extends RawSignature {
  name: string;
}

export interface GatheredParameter {
  raw: RawParameter;
  /** The first signature that has the parameter. */
  signature: RawSignature;
  /** The providers that have the parameter. Empty when they all have it. */
  providers: string[];
}

const parameterNames = ({ parameters }: RawSignature): Set<string> => new Set(parameters.map(([name]) => name));

/** The command's signature in each provider, the default provider first. Empty if all signatures are the same. */
export function providerSignatures(command: RawCommand): ProviderSignature[] {
  const reported = command.providers ?? [];
  const ofDefaultProvider = reported.find(({ name }) => name === DEFAULT_PROVIDER);
  // If even a file system path changes the parameters, they depend on the argument and not on the provider.
  if (!ofDefaultProvider || parameterNames(ofDefaultProvider).symmetricDifference(parameterNames(command)).size > 0)
    return [];
  const others = reported.filter((signature) => signature !== ofDefaultProvider).sort(byName);
  const differs = others.some(
    (signature) => parameterNames(signature).symmetricDifference(parameterNames(command)).size > 0,
  );
  return differs ? [{ name: DEFAULT_PROVIDER, sets: command.sets, parameters: command.parameters }, ...others] : [];
}

/** Every parameter that any provider has, once. */
export function gatherParameters(command: RawCommand, signatures: ProviderSignature[]): GatheredParameter[] {
  if (signatures.length === 0) return command.parameters.map((raw) => ({ raw, signature: command, providers: [] }));
  const gathered = new Map<string, GatheredParameter>();
  for (const signature of signatures) {
    for (const raw of signature.parameters) {
      const [name] = raw;
      const known = gathered.get(name) ?? { raw, signature, providers: [] };
      known.providers.push(signature.name);
      gathered.set(name, known);
    }
  }
  return [...gathered.values()].map((parameter) =>
    parameter.providers.length < signatures.length ? parameter : { ...parameter, providers: [] },
  );
}
