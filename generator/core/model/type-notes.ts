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
    short: 'int16',
    ushort: 'uint16',
    uint: 'uint32',
    ulong: 'uint64',
    switch: 'management.automation.switchparameter',
    semver: 'management.automation.semanticversion',
    bigint: 'numerics.biginteger',
    regex: 'text.regularexpressions.regex',
    ipaddress: 'net.ipaddress',
    cultureinfo: 'globalization.cultureinfo',
    psmoduleinfo: 'management.automation.psmoduleinfo',
    psvariable: 'management.automation.psvariable',
    runspace: 'management.automation.runspaces.runspace',
    ciminstance: 'microsoft.management.infrastructure.ciminstance',
    cimsession: 'microsoft.management.infrastructure.cimsession',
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
export const typeKey = (type: string): string =>
  fold(type).replace(/[\w.]+/g, (name) => ACCELERATORS.get(name) ?? name.replace(/^system\./, ''));

export const withoutNamespace = (type: string): string => type.replace(/^[\w.]*\./, '');

export const shortTypeKey = (type: string): string => withoutNamespace(typeKey(type));

/** Help's notes and the code's types, once for each type, in help's order. */
export function mergeTypes(notes: TypeNote[], declared: OutputType[] = []): DescribedType[] {
  const byKey = new Map<string, OutputType>();
  for (const output of declared) byKey.set(shortTypeKey(output.fullType ?? output.type), output);
  for (const output of declared)
    byKey.set(typeKey(output.type), output).set(typeKey(output.fullType ?? output.type), output);

  const merged = new Map<OutputType | string, DescribedType>();
  for (const { type, description } of notes) {
    const output = byKey.get(typeKey(type));
    const known = merged.get(output ?? typeKey(type));
    if (known) {
      if (!known.description.includes(description)) known.description = `${known.description}\n\n${description}`.trim();
      continue;
    }
    merged.set(output ?? typeKey(type), { type, description, fullType: output?.fullType, sets: output?.sets ?? [] });
  }
  for (const output of declared) {
    const { type, fullType, sets } = output;
    if (!merged.has(output)) merged.set(output, { type, description: '', fullType, sets });
  }
  return [...merged.values()];
}
