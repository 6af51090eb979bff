import type { Membership, Parameter } from '../model/parameter.ts';

// Parameters of these types take a script block as the value itself: `System.Object[]`, `System.Array`,
// `System.Collections.Generic.List[System.Management.Automation.ScriptBlock]`.
const OBJECT_OR_SCRIPT_BLOCK = String.raw`System\.(Object|Management\.Automation\.ScriptBlock)`;
const TAKES_SCRIPT_BLOCK = new RegExp(
  String.raw`^(${OBJECT_OR_SCRIPT_BLOCK}(\[,*\])?|System\.Collections\.[\w.]*(List|Collection|Set)\[${OBJECT_OR_SCRIPT_BLOCK}\]|System\.(Array|Collections\.ArrayList))$`,
);

export const takesPipeline = (membership: Membership | undefined): boolean =>
  membership !== undefined && (membership.byValue || membership.byPropertyName);

/** Whether a script block given to the parameter is run for each piped object, to compute the value. */
export const takesDelayBind = ({ sets, fullType, type }: Parameter): boolean =>
  sets.some(takesPipeline) && !TAKES_SCRIPT_BLOCK.test(fullType) && !/^(object|scriptblock)(\[\])?$/i.test(type);
