import type { CommandEntry } from '../model/entry.ts';
import type { Membership, Parameter } from '../model/parameter.ts';

export interface PipelineBinding {
  parameter: Parameter;
  /** The sets in which it binds this way; empty when it does in all of its sets. */
  sets: string[];
}

export interface PipelineBindings {
  /** `type` is what one piped object should be: `string` for a `string[]` parameter. */
  byValue: (PipelineBinding & { type: string })[];
  /** `properties` are the parameter's name and then its aliases, the order in which PowerShell tries them. */
  byPropertyName: (PipelineBinding & { properties: string[] })[];
  /** The parameters that take a delay-bind script block, as in `-Name { $_.Title }`. */
  delayBind: Parameter[];
}

// These take a script block as the value itself, alone or as the element of a collection.
const ANY = String.raw`System\.(Object|Management\.Automation\.ScriptBlock)`;
const TAKES_SCRIPT_BLOCK = new RegExp(
  String.raw`^(${ANY}(\[,*\])?|System\.Collections\.[\w.]*(List|Collection|Set)\[${ANY}\]|System\.(Array|Collections\.ArrayList))$`,
);

export const takesPipeline = (membership: Membership | undefined): boolean =>
  membership !== undefined && (membership.byValue || membership.byPropertyName);

/** The type of one item: `string` for `string[]`. */
export const withoutArray = (type: string): string => type.replace(/\[\]$/, '');

/** Whether a script block given to the parameter is run for each piped object, to compute the value. */
export const takesDelayBind = ({ sets, fullType, type }: Parameter): boolean =>
  sets.some(takesPipeline) && !TAKES_SCRIPT_BLOCK.test(fullType) && !/^(object|scriptblock)(\[\])?$/i.test(type);

/** What can be piped into a command. */
export function pipelineBindings({ parameters }: Pick<CommandEntry, 'parameters'>): PipelineBindings {
  const binding = (way: 'byValue' | 'byPropertyName'): PipelineBinding[] =>
    parameters.flatMap((parameter) => {
      const sets = parameter.sets.filter((set) => set[way]).map(({ name }) => name);
      return sets.length === 0 ? [] : { parameter, sets: sets.length < parameter.sets.length ? sets : [] };
    });
  return {
    byValue: binding('byValue').map((one) => ({ ...one, type: withoutArray(one.parameter.type) })),
    byPropertyName: binding('byPropertyName').map((one) => ({
      ...one,
      properties: [one.parameter.name, ...one.parameter.aliases],
    })),
    delayBind: parameters.filter(takesDelayBind),
  };
}
