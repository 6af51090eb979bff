import { fold } from '../model/names.ts';
import type { Shape } from '../model/type-entry.ts';
import { collectionElement, parseTypeName } from '../model/type-name.ts';
import { shortTypeKey, typeKey } from '../model/type-notes.ts';

// The `typeKey` of types such as `object`, `string` and `collections.ilist`. Nearly every value is or converts to one
// of these types, so a match on them does not relate two commands.
const CATCH_ALL =
  /^(object|string|char|boolean|s?byte|u?int(16|32|64)|single|double|decimal|void|array|valuetype|enum|idisposable|marshalbyrefobject|collections\.i(enumerable|collection|list)|management\.automation\.ps(custom)?object)$/;

/** The type of the objects that the pipeline passes on: `int` for `int[]`, `List[int]` and `Nullable[int]`. */
export const itemType = (type: string): string => parseTypeName(collectionElement(type) ?? type).item;

export const isCatchAll = (type: string): boolean => CATCH_ALL.test(typeKey(itemType(type)));

/** A provider adds these properties to each item that it outputs. */
export const PROVIDER_PROPERTIES = {
  PSPath: 'string',
  PSParentPath: 'string',
  PSChildName: 'string',
  PSDrive: 'PSDriveInfo',
  PSProvider: 'ProviderInfo',
  PSIsContainer: 'bool',
};

/**
 * A parameter that takes pipeline input or is mandatory. Each number is a bit mask of the parameter sets to which the
 * field applies. The field names are part of the search data.
 */
export interface PipelineParameter {
  name: string;
  aliases?: string[];
  /** The type of one item, with namespaces where they are known. */
  type: string;
  list?: boolean;
  /** The kind of a generic collection: `List[int]`, `HashSet[int]` or `IList[int]`. */
  generic?: 'list' | 'set' | 'interface';
  /** The type is a PSTypeName, to which nothing converts. */
  labelled?: boolean;
  transformed?: boolean;
  /** The parameter is in every set because it names each of them. */
  listed?: boolean;
  sets: number;
  mandatory: number;
  byValue: number;
  byName: number;
}

export interface CommandRef {
  name: string;
  module: string;
}

/** A type that a command outputs. */
export interface DeclaredOutput {
  /** With namespaces, where they are known. */
  type: string;
  assignableTo?: string[];
  withoutProvider?: boolean;
}

/** An object in the pipeline, as far as the binder looks at it. */
export interface PipedObject {
  name: string;
  /** The `typeKey` of the object's own type, then those of its bases and interfaces. */
  keys: string[];
  /** By name in lower case. */
  properties: Map<string, [name: string, type: string]>;
  shape?: Shape;
}

/** A type's shape, with the modules in which its name refers to this type. */
export type ModuleShape = Shape & { modules: string[] };

/** The types of a snapshot, by name. */
export class TypeTable {
  readonly #byKey: Map<string, ModuleShape[]>;
  readonly #byShortKey: Map<string, ModuleShape[]>;

  constructor(shapes: ModuleShape[]) {
    this.#byKey = Map.groupBy(shapes, ({ name }) => typeKey(name));
    this.#byShortKey = Map.groupBy(shapes, ({ name }) => shortTypeKey(name));
  }

  /** A name without a namespace finds only a type of the given module. */
  find(type: string, module?: string): ModuleShape | undefined {
    const isLocal = ({ modules }: ModuleShape): boolean => module === undefined || modules.includes(module);
    const exact = this.#byKey.get(typeKey(type)) ?? [];
    return type.includes('.')
      ? (exact.find(isLocal) ?? exact[0])
      : (exact.find(isLocal) ?? this.#byShortKey.get(shortTypeKey(type))?.find(isLocal));
  }

  piped({ type, assignableTo = [], withoutProvider }: DeclaredOutput, module?: string): PipedObject {
    // `Process#IncludeUserName` is a Process with a label.
    const plain = type.replace(/#.*/, '');
    const shape = this.find(type, module) ?? this.find(plain, module);
    const properties = Object.entries(shape?.properties ?? {}).filter(
      ([name]) => !(withoutProvider && name in PROVIDER_PROPERTIES),
    );
    const names = [type, plain, shape?.name ?? type, ...assignableTo, ...(shape?.assignableTo ?? [])];
    return {
      name: shape?.name ?? type,
      keys: [...new Set(names.map(typeKey))],
      properties: new Map(properties.map((property) => [fold(property[0]), property])),
      shape,
    };
  }
}
