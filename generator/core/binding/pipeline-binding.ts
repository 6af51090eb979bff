import type { Membership, Parameter } from '../model/parameter.ts';

// These take a script block as the value itself, alone or as the element of a collection.
const ANY = String.raw`System\.(Object|Management\.Automation\.ScriptBlock)`;
const TAKES_SCRIPT_BLOCK = new RegExp(
  String.raw`^(${ANY}(\[,*\])?|System\.Collections\.[\w.]*(List|Collection|Set)\[${ANY}\]|System\.(Array|Collections\.ArrayList))$`,
);

export const takesPipeline = (membership: Membership | undefined): boolean =>
  membership !== undefined && (membership.byValue || membership.byPropertyName);

export { withoutArray } from '../model/type-name.ts';

/** Whether a script block given to the parameter is run for each piped object, to compute the value. */
export const takesDelayBind = ({ sets, fullType, type }: Parameter): boolean =>
  sets.some(takesPipeline) && !TAKES_SCRIPT_BLOCK.test(fullType) && !/^(object|scriptblock)(\[\])?$/i.test(type);
