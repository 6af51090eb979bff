import { isListType } from '../model/type-name.ts';
import { shortTypeKey, typeKey } from '../model/type-notes.ts';
import type { PipelineParameter } from './pipeline-types.ts';
import { isCatchAll, itemType, type PipedObject, type TypeTable } from './pipeline-types.ts';

/** Whether a value fits a parameter: as it is, once converted, only if the value allows, or never. */
export type Fit = 'exact' | 'converted' | 'perhaps' | 'never';

const ANYTHING = /^(object|psobject|pscustomobject|array)$/;
const NUMBER = /^(s?byte|u?int(16|32|64)|single|double|decimal)$/;

export const takesAnything = ({ type, labelled }: PipelineParameter): boolean =>
  !labelled && ANYTHING.test(shortTypeKey(type));

/** PowerShell cannot create an interface such as `IList[int]`, so a value must be such a collection already. */
const needsCollection = ({ generic, transformed }: PipelineParameter): boolean =>
  generic === 'interface' && !transformed;

/** Whether PowerShell converts a value to the parameter's type. `from` is the value's type, followed by its bases. */
function conversion(from: string[], parameter: PipelineParameter, types: TypeTable, module: string): Fit {
  const [sourceType = ''] = from;
  const wanted = shortTypeKey(parameter.type);
  if (parameter.labelled) return 'never';
  const isEnum = from.includes('enum');
  // PowerShell converts neither a date nor an enum to a generic list of another type, not even to one of strings.
  if (parameter.generic && !parameter.transformed && (isEnum || sourceType === 'datetime')) return 'never';
  if (parameter.generic === 'set' && wanted === 'string' && NUMBER.test(sourceType)) return 'never';
  if (wanted === 'string' || ((isEnum || NUMBER.test(sourceType)) && NUMBER.test(wanted))) return 'converted';
  const target = types.find(parameter.type, module);
  const sources = target?.madeFrom.map(shortTypeKey) ?? [];
  if (sources.some((source) => source === 'object' || from.includes(source))) return 'converted';
  const isClass = target !== undefined && Object.keys(target.properties).length + target.madeFrom.length > 0;
  if (isClass && !parameter.transformed && !target.name.includes('.')) return 'never';
  // Text is parsed, and numbers become dates, enums and much else.
  const mayConvert =
    sourceType === 'string' || NUMBER.test(sourceType) || /^(boolean|char)$/.test(sourceType) || wanted === 'boolean';
  return parameter.transformed || mayConvert ? 'perhaps' : 'never';
}

export function fitOfObject(piped: PipedObject, parameter: PipelineParameter, types: TypeTable, module: string): Fit {
  if (needsCollection(parameter)) return 'never';
  if (takesAnything(parameter) || piped.keys.includes(typeKey(parameter.type))) return 'exact';
  // PowerShell tries to make a class from a custom object's properties, and stops if that fails.
  if (piped.shape?.named && !parameter.labelled && !isCatchAll(parameter.type)) return 'perhaps';
  return conversion(piped.keys.map(shortTypeKey), parameter, types, module);
}

/** `type` is the property's type, without namespaces. A property of unknown type is assumed to fit. */
export function fitOfProperty(type: string, parameter: PipelineParameter, types: TypeTable, module: string): Fit {
  const item = itemType(type);
  const from = [item, ...(types.find(item, module)?.assignableTo ?? [])].map(shortTypeKey);
  if (needsCollection(parameter) && !ANYTHING.test(from[0] as string)) {
    return isListType(type) && from.includes(shortTypeKey(parameter.type)) ? 'exact' : 'never';
  }
  if (takesAnything(parameter) || ANYTHING.test(from[0] as string)) return 'exact';
  if (isListType(type) && !parameter.list) return 'perhaps';
  if (from.includes(shortTypeKey(parameter.type))) return 'exact';
  // The items of a list are converted one by one, as they are for an array.
  return conversion(from, isListType(type) ? { ...parameter, generic: undefined } : parameter, types, module);
}
