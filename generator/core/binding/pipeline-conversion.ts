import { isListType } from '../model/type-name.ts';
import { shortTypeKey, typeKey } from '../model/type-notes.ts';
import type { Inlet } from './pipeline-types.ts';
import { isCatchAll, itemType, type Piped, type TypeTable } from './pipeline-types.ts';

/** Whether a value fits a parameter: as it is, once converted, only if the value allows, or never. */
export type Fit = 'exact' | 'converted' | 'perhaps' | 'never';

const ANYTHING = /^(object|psobject|pscustomobject|array)$/;
const NUMBER = /^(s?byte|u?int(16|32|64)|single|double|decimal)$/;

export const takesAnything = ({ type, labelled }: Inlet): boolean => !labelled && ANYTHING.test(shortTypeKey(type));

function conversion(from: string[], inlet: Inlet, types: TypeTable, module: string): Fit {
  const [own = ''] = from;
  const wanted = shortTypeKey(inlet.type);
  if (inlet.labelled) return 'never';
  if (wanted === 'string' || (NUMBER.test(own) && NUMBER.test(wanted))) return 'converted';
  const target = types.find(inlet.type, module);
  const sources = target?.madeFrom.map(shortTypeKey) ?? [];
  if (sources.some((source) => source === 'object' || from.includes(source))) return 'converted';
  const isClass = target !== undefined && Object.keys(target.properties).length + target.madeFrom.length > 0;
  if (isClass && !inlet.transformed && !target.name.includes('.')) return 'never';
  // Text is parsed, and numbers become dates, enums and much else.
  return inlet.transformed ||
    own === 'string' ||
    NUMBER.test(own) ||
    /^(boolean|char)$/.test(own) ||
    wanted === 'boolean'
    ? 'perhaps'
    : 'never';
}

export function fitOfObject(piped: Piped, inlet: Inlet, types: TypeTable, module: string): Fit {
  if (takesAnything(inlet) || piped.keys.includes(typeKey(inlet.type))) return 'exact';
  // PowerShell tries to make a class from a custom object's properties, and stops if that fails.
  if (piped.shape?.named && !inlet.labelled && !isCatchAll(inlet.type)) return 'perhaps';
  return conversion(piped.keys.map(shortTypeKey), inlet, types, module);
}

/** `type` is the property's, without namespaces. One whose type is not known is taken to fit. */
export function fitOfProperty(type: string, inlet: Inlet, types: TypeTable, module: string): Fit {
  const item = itemType(type);
  const from = [item, ...(types.find(item, module)?.assignableTo ?? [])].map(shortTypeKey);
  if (takesAnything(inlet) || ANYTHING.test(from[0] as string)) return 'exact';
  if (isListType(type) && !inlet.list) return 'perhaps';
  return from.includes(shortTypeKey(inlet.type)) ? 'exact' : conversion(from, inlet, types, module);
}
