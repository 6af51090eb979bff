import type { OutputType } from './entry.ts';
import type { TypeNote } from './help.ts';
import { fold } from './names.ts';

export interface DescribedType extends TypeNote {
  fullType?: string;
  /** Empty when every set gives it, or the code does not say. */
  sets: string[];
}

const ACCELERATORS = new Map(
  Object.entries({
    int: 'int32',
    long: 'int64',
    bool: 'boolean',
    float: 'single',
    hashtable: 'collections.hashtable',
    xml: 'xml.xmldocument',
    psobject: 'management.automation.psobject',
    pscustomobject: 'management.automation.pscustomobject',
    pscredential: 'management.automation.pscredential',
    scriptblock: 'management.automation.scriptblock',
    securestring: 'security.securestring',
  }),
);

/** The same for the ways in which people spell one type: `int`, `Int32`, `System.Int32`. */
const keyOf = (type: string): string =>
  fold(type).replace(/[\w.]+/g, (name) => ACCELERATORS.get(name) ?? name.replace(/^system\./, ''));

const withoutNamespace = (key: string): string => key.replace(/^[\w.]*\./, '');

/** Help's notes and the code's types, once for each type, in help's order. */
export function mergeTypes(notes: TypeNote[], declared: OutputType[] = []): DescribedType[] {
  const byKey = new Map<string, OutputType>();
  for (const output of declared) byKey.set(withoutNamespace(keyOf(output.fullType ?? output.type)), output);
  for (const output of declared)
    byKey.set(keyOf(output.type), output).set(keyOf(output.fullType ?? output.type), output);

  const merged = new Map<OutputType | string, DescribedType>();
  for (const { type, description } of notes) {
    const output = byKey.get(keyOf(type));
    const known = merged.get(output ?? keyOf(type));
    if (known) {
      if (!known.description.includes(description)) known.description = `${known.description}\n\n${description}`.trim();
      continue;
    }
    merged.set(output ?? keyOf(type), { type, description, fullType: output?.fullType, sets: output?.sets ?? [] });
  }
  for (const output of declared) {
    const { type, fullType, sets } = output;
    if (!merged.has(output)) merged.set(output, { type, description: '', fullType, sets });
  }
  return [...merged.values()];
}
