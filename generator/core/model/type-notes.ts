import { expandAccelerator } from './accelerators.ts';
import type { OutputType } from './entry.ts';
import type { TypeNote } from './help.ts';
import { fold } from './names.ts';

export interface DescribedType extends TypeNote {
  fullType?: string;
  /** The parameter sets that output the type. Empty when every set does, or the code does not say. */
  sets: string[];
}

/** One key for all the spellings of a type: `int`, `Int32` and `System.Int32` give `int32`. */
export const typeKey = (type: string): string =>
  fold(type).replace(/[\w.]+/g, (name) => expandAccelerator(name) ?? name.replace(/^system\./, ''));

export const withoutNamespace = (type: string): string => type.replace(/^[\w.]*\./, '');

export const shortTypeKey = (type: string): string => withoutNamespace(typeKey(type));

/** Merges the types that help describes with those that the code declares: each type once, in the order of help. */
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
