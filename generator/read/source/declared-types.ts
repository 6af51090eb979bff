import { fold } from '../../core/model/names.ts';
import { parseTypeName } from '../../core/model/type-name.ts';
import type { RawAttribute, RawType } from '../pwsh/raw-facts.ts';
import type { DeclaredType } from './type-declarations.ts';

/** A class may name itself as its base, directly or not. */
const MAX_BASE_CLASSES = 20;
/** Such as `IDisposable`, which C# writes in the same position as a base class. */
const INTERFACE_NAME = /(^|\.)I[A-Z][a-z]/;
/** The `System.Collections.Generic.` in `System.Collections.Generic.List[Bolt]`. */
const NAMESPACE_OF_SYSTEM_GENERIC = /^System\.[\w.]*\.(?=\w+\[\w)/;
/** Such as `2.0` or `v3.1.0`. */
const VERSION = /^v?\d+(\.\d+)+$/;

/** An attribute whose class PowerShell does not have, as safe-declaration.ps1 reports it. */
interface UnknownAttribute extends RawAttribute {
  /** The name of the class suggests a notice, such as a deprecation or a breaking change. */
  announces?: boolean;
}

/** A positional argument has no name, as only the constructor could tell its purpose. A version is recognised anyway. */
function withVersionsNamed(namesAndValues: string[]): string[] {
  return namesAndValues.map((text, index) => {
    const isMissingName = index % 2 === 0 && text === '';
    return isMissingName && VERSION.test(namesAndValues[index + 1] ?? '') ? 'version' : text;
  });
}

/** Resolves the names of types and attributes that PowerShell does not have, from what the module itself declares. */
export class DeclaredTypes {
  readonly #byName: Map<string, DeclaredType>;
  readonly #namespacePrefixes: string[];

  constructor(types: DeclaredType[], namespaces: string[], accelerators: Map<string, string>) {
    this.#byName = new Map(types.map((type) => [fold(type.name), type]));
    for (const [shortName, fullName] of accelerators) {
      const type = this.#byName.get(fold(fullName));
      if (type && !this.#byName.has(shortName)) this.#byName.set(shortName, type);
    }
    this.#namespacePrefixes = ['', ...namespaces.map((namespace) => `${namespace}.`)];
  }

  /** `written` may also be an array or a Nullable of a declared type. Any other type keeps its written name. */
  describeType(written: string): RawType {
    const { item, isNullable, arraySuffix } = parseTypeName(written);
    const type = this.#find(item);
    if (!type) {
      const display = written.replace(NAMESPACE_OF_SYSTEM_GENERIC, '');
      return { display, full: written, bases: [], interfaces: [], unresolved: true };
    }
    const display = (isNullable ? `Nullable[${type.name}]` : type.name) + arraySuffix;
    return {
      display,
      full: isNullable ? `System.${display}` : display,
      bases: type.bases ?? this.#basesOf(type),
      interfaces: [...new Set(type.interfaces)],
      enumNames: type.enumNames,
      flags: type.flags,
    };
  }

  /** Tells what a custom attribute does by the name of its furthest base class, or else by its own name. */
  describeAttribute({ type: written = '', values: namesAndValues = [], announces }: UnknownAttribute): RawAttribute {
    const declared = this.#find(`${written}Attribute`) ?? this.#find(written);
    const type = declared?.name ?? written;
    const furthestBase = declared && this.#basesOf(declared).at(-1);
    const className = (furthestBase ?? type).replace(/^.*\./, '');
    if (/^ArgumentCompletions/i.test(className)) {
      return { kind: 'ArgumentCompletions', values: namesAndValues.filter((_, index) => index % 2 === 1) };
    }
    if (/complet/i.test(className)) return { kind: 'ArgumentCompleter' };
    if (/transform/i.test(className)) return { kind: 'Transformation', type };
    if (/validat/i.test(className)) return { kind: 'Validation', type };
    if (announces) return { kind: 'Announcement', type: written, values: withVersionsNamed(namesAndValues) };
    return { kind: 'Other', type };
  }

  /** The values of `[ValidateSet([Generator])]`. Empty unless the generator returns a list of constants. */
  validValuesOf(generator: string): string[] {
    return this.#find(generator)?.validValues ?? [];
  }

  #find(name: string): DeclaredType | undefined {
    for (const prefix of this.#namespacePrefixes) {
      const type = this.#byName.get(fold(prefix + name));
      if (type) return type;
    }
    return undefined;
  }

  /** The base classes, nearest first and in PowerShell's notation, as far as the source declares them. */
  #basesOf(type: DeclaredType): string[] {
    const namespacePrefix = type.name.slice(0, type.name.lastIndexOf('.') + 1);
    const findNearby = (name: string): DeclaredType | undefined =>
      this.#find(name) ?? this.#find(namespacePrefix + name);
    const bases: string[] = [];
    let base = type.base;
    while (base && !INTERFACE_NAME.test(base) && bases.length < MAX_BASE_CLASSES) {
      const withFullNames = base.replace(/[\w.]+/g, (name) => findNearby(name)?.name ?? name);
      bases.push(withFullNames.replace(/<(.*)>/, '[$1]').replaceAll(' ', ''));
      const withoutTypeArguments = base.replace(/<.*/, '');
      base = findNearby(withoutTypeArguments)?.base;
    }
    return bases;
  }
}

/**
 * The values that a parameter of a declared enum type refuses: members outside its ValidateRange, and values of its
 * ValidateSet that are no members. For a type that PowerShell has, the inspector tries the values instead.
 */
export function refusedValues({ enumNames = [], flags }: RawType, attributes: RawAttribute[]): string[] {
  if (flags || enumNames.length === 0) return [];
  const indexOf = (name = ''): number => enumNames.findIndex((member) => fold(member) === fold(name));
  const range = attributes.find(({ kind }) => kind === 'ValidateRange');
  const lowest = indexOf(range?.min);
  const highest = indexOf(range?.max);
  const hasRange = lowest >= 0 && highest >= 0;
  const offered = attributes.find(({ kind }) => kind === 'ValidateSet')?.values ?? enumNames;
  return offered.filter((name) => {
    const index = indexOf(name);
    return index < 0 || (hasRange && (index < lowest || index > highest));
  });
}
