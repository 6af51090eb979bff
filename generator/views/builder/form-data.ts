import { binderOf } from '../../core/binding/prefixes.ts';
import { inProvider } from '../../core/binding/sets.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import { fold } from '../../core/model/names.ts';
import type { Membership, Parameter } from '../../core/model/parameter.ts';
import { isKeyword } from '../../core/powershell/powershell-text.ts';
import { describeCommonParameter } from '../built-in-parameters.ts';
import { traitsOf } from './field-traits.ts';
import type { CommonField, PackedField, PackedForm } from './fields.ts';
import { BITS } from './fields.ts';
import { isPlainName, quote } from './quoting.ts';

const bitsOf = ({ mandatory, byValue, byPropertyName, position = -1 }: Membership): number =>
  +mandatory * BITS.mandatory +
  +byValue * BITS.byValue +
  +byPropertyName * BITS.byPropertyName +
  (position + 1) * BITS.position;

function packField(parameter: Parameter, sets: Map<string, number>): PackedField {
  const marks = parameter.sets.flatMap((one) =>
    sets.has(one.name) ? [[sets.get(one.name), bitsOf(one)] as const] : [],
  );
  const first = marks[0]?.[1] ?? 0;
  const isUniform = marks.length === sets.size && marks.every(([, bits]) => bits === first);
  return [parameter.name, parameter.type, isUniform ? first : Object.fromEntries(marks), traitsOf(parameter)];
}

export const commonFields = (common: readonly Parameter[]): CommonField[] =>
  common.map((parameter) => [packField(parameter, new Map()), describeCommonParameter(parameter.name)]);

/** All that a page's script needs to know of a command. `hasNamesake`: another module has a command of its name. */
export function formData(entry: CommandEntry, common: readonly Parameter[], hasNamesake: boolean): PackedForm {
  const { parameterSets, providers, parameters } = entry;
  const sets = [
    ...new Set([parameterSets, ...providers.map((one) => one.parameterSets)].flat().map(({ name }) => name)),
  ];
  const indexes = new Map(sets.map((name, at) => [name, at]));
  const setsIn = (provider: string): number[] =>
    inProvider(entry, provider).parameterSets.map(({ name }) => sets.indexOf(name));
  const constants = entry.exampleCalls.filter(({ constant }) => constant).reverse();
  return {
    call: invocationOf(entry, hasNamesake),
    sets,
    default: parameterSets.find((set) => set.default)?.name,
    providers: providers.length > 0 ? providers.map(({ name }) => [name, setsIn(name)]) : undefined,
    fields: parameters.map((parameter) => packField(parameter, indexes)),
    common: entry.advanced ? common.map(({ name }) => binderOf(entry, common).shortest(name).length) : undefined,
    examples:
      constants.length > 0 ? Object.fromEntries(constants.map(({ example, bound }) => [example, bound])) : undefined,
  };
}

const called = (name: string): string => (isPlainName(name) && !isKeyword(name) ? name : `& ${quote(name)}`);

function scriptInvocation({ name, aliases }: CommandEntry): string {
  // A module gives out its scripts through aliases; any other script is run from its folder.
  const alias = aliases.find((one) => fold(`${one}.ps1`) === fold(name)) ?? aliases[0];
  if (alias) return called(alias);
  return /^[\w.-]+$/.test(name) ? `./${name}` : `& ${quote(`./${name}`)}`;
}

/** The code that runs this command and no other. `hasNamesake`: another module has a command of its name. */
function invocationOf(entry: CommandEntry, hasNamesake: boolean): string {
  const { kind, name, module } = entry;
  if (kind === 'script') return scriptInvocation(entry);
  const qualified = `${module}\\${name}`;
  if (entry.hiddenByAlias !== undefined) {
    // An alias wins even over Module\Name. Get-Command reads its name as a pattern.
    const pattern = (hasNamesake ? qualified : name).replace(/[`*?[\]]/g, '`$&');
    return `& (Get-Command ${quote(pattern)} -CommandType ${kind === 'cmdlet' ? 'Cmdlet' : 'Function, Filter'})`;
  }
  if (!hasNamesake) return called(name);
  return module.split('.').every(isPlainName) && isPlainName(name) ? qualified : `& ${quote(qualified)}`;
}
