import { fold } from '../../core/model/names.ts';
import type { RawAttribute, RawType } from '../pwsh/raw-facts.ts';
import { childrenOf, descendantsOf, type Outline, type Syntax, textOf } from './outlines.ts';

/** A class or enum that the module's source declares, in PowerShell or in C#, or that one of its assemblies holds. */
export interface DeclaredType {
  name: string;
  base?: string;
  /** An assembly tells all of these. */
  bases?: string[];
  interfaces?: string[];
  enumNames?: string[];
  flags?: boolean;
  /** What its GetValidValues() returns, if that is a list of constants. */
  validValues?: string[];
}

const QUOTED = /'([^']*)'|"([^"$`]*)"/g;
const ONLY_A_LIST = /\)\s*\{\s*return\s+(?:\[string\[\]\]\s*)?@?\(?((?:[\s,]*(?:'[^']*'|"[^"$`]*"))+)\s*\)?[\s;]*\}$/i;

/** In the order of Enum.GetNames: by value, with the negative ones last. */
export function inOrderOfValue(members: [name: string, written: string | undefined][]): string[] {
  const values = new Map<string, number>();
  const termOf = (term: string): number => {
    const [number = Number.NaN, shift = 0] = term.split(/<<|-shl/i).map((part) => Number(part.replace(/[ul]/gi, '')));
    return values.get(term) ?? number * 2 ** shift;
  };
  let last = -1;
  const valued = members.map(([name, written]) => {
    const terms =
      written
        ?.replace(/#.*|[();\s]/g, '')
        .split(/\||-bor/i)
        .map(termOf) ?? [];
    const isKnown = terms.length > 0 && terms.every(Number.isInteger);
    last = isKnown ? Number(terms.reduce((all, term) => all | BigInt(term), 0n)) : last + 1;
    values.set(name, last);
    return { name, value: last < 0 ? 2 ** 53 + last : last };
  });
  return valued.sort((a, b) => a.value - b.value).map(({ name }) => name);
}

function powerShellType(node: Syntax, outline: Outline): DeclaredType {
  const attributes = childrenOf(node, 'Attribute');
  const heading = outline.text.slice(attributes.at(-1)?.end ?? node.start, node.end);
  if (/^\s*enum\b/i.test(heading)) {
    const members = childrenOf(node, 'PropertyMember').map((member): [string, string | undefined] => [
      member.value,
      textOf(member, outline).split('=')[1],
    ]);
    return {
      name: node.value,
      enumNames: inOrderOfValue(members),
      flags: attributes.some(({ value }) => /flags/i.test(value)),
    };
  }
  const method = childrenOf(node, 'FunctionMember').find(({ value }) => fold(value) === 'getvalidvalues');
  const list = method && ONLY_A_LIST.exec(textOf(method, outline))?.[1];
  return {
    name: node.value,
    base: /^\s*class\s+\S+?\s*:\s*([\w.]+)/i.exec(heading)?.[1],
    validValues: list ? [...list.matchAll(QUOTED)].map(([, single, double]) => single ?? double ?? '') : undefined,
  };
}

export const powerShellTypesIn = (outline: Outline): DeclaredType[] =>
  descendantsOf(outline.root).flatMap((node) => (node.kind === 'TypeDefinition' ? powerShellType(node, outline) : []));

const CSHARP_DECLARATION =
  /\bnamespace\s+([\w.]+)\s*[{;]|(\[(?:System\.)?Flags\w*(?:\(\))?\]\s*)?\bpublic\s+enum\s+(\w+)[\w\s:]*\{([^{}]*)\}|\bpublic\s+(?:sealed\s+|abstract\s+|partial\s+)*(?:class|struct)\s+(\w+)(?:<[\w, ]+>)?(?:\s*:\s*([\w.]+(?:<[\w., ]+>)?))?/g;

/** From a .cs file, or from a script that hands C# to Add-Type. */
export function cSharpTypesIn(text: string): DeclaredType[] {
  if (!/\bpublic\s/.test(text)) return [];
  let namespace = '';
  const code = text.replace(/\/\*[^*]{0,5000}\*\/|\/\/.*|^[ \t]*#.*/gm, '');
  return [...code.matchAll(CSHARP_DECLARATION)].flatMap(
    ([, opened, flags, enumName, body = '', className, base]): DeclaredType[] => {
      if (opened) namespace = `${opened}.`;
      if (className) return [{ name: namespace + className, base }];
      if (!enumName) return [];
      const members = body
        .replace(/\[[^\][]*\]/g, '')
        .split(',')
        .map((member) => member.split('='))
        .map(([name = '', value]): [string, string | undefined] => [name.trim().replace(/^@/, ''), value])
        .filter(([name]) => /^\w+$/.test(name));
      return [{ name: namespace + enumName, enumNames: inOrderOfValue(members), flags: flags !== undefined }];
    },
  );
}

// An entry of a table, or the arguments of Add().
const ACCELERATOR = /\b(\w+)['"]?\s*[=,]\s*['"[]((?:\w+\.)+\w+)['"\]]/g;

/** The short names that a script may register for types, folded, each with the name that it stands for. */
export const acceleratorsIn = (text: string): [string, string][] =>
  /TypeAccelerators|TypeAlias/i.test(text)
    ? [...text.matchAll(ACCELERATOR)].map(([, short = '', full = '']) => [fold(short), full])
    : [];

/** Gives meaning to the names of types that PowerShell does not have. */
export class DeclaredTypes {
  readonly #byName: Map<string, DeclaredType>;
  readonly #prefixes: string[];

  constructor(types: DeclaredType[], namespaces: string[], accelerators: Map<string, string>) {
    this.#byName = new Map(types.map((type) => [fold(type.name), type]));
    for (const [short, full] of accelerators) {
      const type = this.#byName.get(fold(full));
      if (type && !this.#byName.has(short)) this.#byName.set(short, type);
    }
    this.#prefixes = ['', ...namespaces.map((namespace) => `${namespace}.`)];
  }

  /** `written` may be an array, a Nullable or a list of the type. */
  describe(written: string): RawType {
    const [, opening = '', name = written, closing = ''] =
      /^(Nullable\[)?([^[\]]+)(\]?(?:\[,*\])*)$/.exec(written) ?? [];
    const type = this.#find(name);
    const display = written.replace(/^System\.[\w.]*\.(?=\w+\[\w)/, '');
    if (!type) return { display, full: written, bases: [], interfaces: [], unresolved: true };
    const { enumNames, flags } = type;
    const meant = opening + type.name + closing;
    return {
      display: meant,
      full: opening ? `System.${meant}` : meant,
      bases: type.bases ?? this.#basesOf(type),
      interfaces: [...new Set(type.interfaces)],
      enumNames,
      flags,
    };
  }

  /** What an attribute of the module's own, or of another module, does: by its base class, or else by its name. */
  attribute({
    type: written = '',
    values: pairs = [],
    announces,
  }: RawAttribute & { announces?: boolean }): RawAttribute {
    const values = pairs.filter((_, at) => at % 2);
    const declared = this.#find(`${written}Attribute`) ?? this.#find(written);
    const type = declared?.name ?? written;
    const telling = ((declared && this.#basesOf(declared).at(-1)) ?? type).replace(/^.*\./, '');
    if (/^ArgumentCompletions/i.test(telling)) return { kind: 'ArgumentCompletions', values };
    if (/complet/i.test(telling)) return { kind: 'ArgumentCompleter' };
    if (/transform/i.test(telling)) return { kind: 'Transformation', type };
    if (/validat/i.test(telling)) return { kind: 'Validation', type };
    // Only the constructor could tell what an argument without a name is for.
    const named = pairs.map((text, at) =>
      at % 2 || text ? text : /^v?\d+(\.\d+)+$/.test(pairs[at + 1] ?? '') ? 'version' : '',
    );
    return announces ? { kind: 'Announcement', type: written, values: named } : { kind: 'Other', type };
  }

  validValuesOf(generator: string): string[] {
    return this.#find(generator)?.validValues ?? [];
  }

  #find(name: string): DeclaredType | undefined {
    for (const prefix of this.#prefixes) {
      const type = this.#byName.get(fold(prefix + name));
      if (type) return type;
    }
    return undefined;
  }

  #basesOf(type: DeclaredType): string[] {
    const bases: string[] = [];
    for (let base = type.base; base && !/(^|\.)I[A-Z][a-z]/.test(base) && bases.length < 20; ) {
      const inNamespace = (name: string): DeclaredType | undefined =>
        this.#find(name) ?? this.#find(type.name.replace(/[^.]*$/, name));
      const declared = inNamespace(base.replace(/<.*/, ''));
      const full = base.replace(/[\w.]+/g, (name) => inNamespace(name)?.name ?? name);
      bases.push(full.replace(/<(.*)>/, '[$1]').replaceAll(' ', ''));
      base = declared?.base;
    }
    return bases;
  }
}

/** The values of a source's own enum that a parameter's rules refuse. PowerShell tries those of the types that it has. */
export function refusedValues({ enumNames = [], flags }: RawType, attributes: RawAttribute[]): string[] {
  const placeOf = (name = ''): number => enumNames.findIndex((one) => fold(one) === fold(name));
  const set = attributes.find(({ kind }) => kind === 'ValidateSet')?.values;
  const range = attributes.find(({ kind }) => kind === 'ValidateRange');
  const [least, most] = [placeOf(range?.min), placeOf(range?.max)];
  const isInRange = (place: number): boolean => least < 0 || most < 0 || (place >= least && place <= most);
  return flags || enumNames.length === 0
    ? []
    : (set ?? enumNames).filter((name) => placeOf(name) < 0 || !isInRange(placeOf(name)));
}
