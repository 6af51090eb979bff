import type { RawType } from './raw-facts.ts';

// Every type has these, so they tell nothing.
const UNIVERSAL_BASES = new Set(['System.Object', 'System.ValueType', 'System.Enum']);

// PowerShell names the assemblies of a generic type that it cannot find by name, as with a module's own class in it.
const QUALIFIED = /\[([^[\],]+), [^[\]]*PublicKeyToken=\w+\]|, [^[\]]*PublicKeyToken=\w+/g;

/** `System.Nullable`1[System.Int32]` without its arity. */
export const fullTypeName = (name: string): string => name.replace(QUALIFIED, '$1').replace(/`\d+/g, '');

/** `Dictionary[string,int[]]`: accelerators, and no namespaces. */
export const readableTypeName = ({ display, unresolved }: Pick<RawType, 'display' | 'unresolved'>): string =>
  unresolved ? display : fullTypeName(display).replace(/[^\s.,[\]]+\./g, '');

export const baseTypeNames = ({ bases }: Pick<RawType, 'bases'>): string[] =>
  bases.filter((base) => !UNIVERSAL_BASES.has(base)).map(fullTypeName);

/** Leaves out the dozens of interfaces that numbers and other plain values have for the runtime's own use. */
export const interfaceNames = ({ interfaces }: Pick<RawType, 'interfaces'>): string[] =>
  interfaces
    .filter(
      (name) =>
        !/^System\.(Numerics\.|Runtime\.|I(Comparable|Convertible|Equatable|Cloneable|\w*(Formattable|Parsable)))/.test(
          name,
        ),
    )
    .map(fullTypeName)
    .sort();
