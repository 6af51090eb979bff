import type { RawType } from './raw-facts.ts';

// These bases are too general to say anything about a type.
const UNIVERSAL_BASES = new Set(['System.Object', 'System.ValueType', 'System.Enum']);

/** `System.IComparable`, `System.ISpanFormattable`, `System.Numerics.INumber` and the like. */
const RUNTIME_INTERFACE =
  /^System\.(Numerics\.|Runtime\.|I(Comparable|Convertible|Equatable|Cloneable|\w*(Formattable|Parsable)))/;
// PowerShell adds assembly names to a generic type that it cannot find by name, such as a list of a module's own class:
// `List[[Pet, PowerShell Class Assembly, Version=1.0.0.1, Culture=neutral, PublicKeyToken=null]]`.
const ASSEMBLY_QUALIFIER = /\[([^[\],]+), [^[\]]*PublicKeyToken=\w+\]|, [^[\]]*PublicKeyToken=\w+/g;

/** Removes assembly names, and the number of type arguments that .NET writes after a backtick. */
export const fullTypeName = (name: string): string => name.replace(ASSEMBLY_QUALIFIER, '$1').replace(/`\d+/g, '');

/** `Dictionary[string,int[]]`: accelerators, and no namespaces. */
export const readableTypeName = ({ display, unresolved }: Pick<RawType, 'display' | 'unresolved'>): string =>
  unresolved ? display : fullTypeName(display).replace(/[^\s.,[\]]+\./g, '');

export const baseTypeNames = ({ bases }: Pick<RawType, 'bases'>): string[] =>
  bases.filter((base) => !UNIVERSAL_BASES.has(base)).map(fullTypeName);

/** Leaves out the dozens of interfaces that numbers and other plain values have for the runtime's own use. */
export const interfaceNames = ({ interfaces }: Pick<RawType, 'interfaces'>): string[] =>
  interfaces
    .filter((name) => !RUNTIME_INTERFACE.test(name))
    .map(fullTypeName)
    .sort();
