import { compareNames } from '../../../core/model/names.ts';
import type { Membership, Parameter } from '../../../core/model/parameter.ts';
import type { RawAttribute, RawMembership, RawParameter, RawType } from '../../pwsh/raw-facts.ts';
import { baseTypeNames, fullTypeName, readableTypeName } from '../../pwsh/type-names.ts';
import { ruleOf, withUnixLineEnds } from '../../pwsh/validation-rules.ts';
import { lifeOf } from './announcements.ts';

const WILDCARDS_ATTRIBUTE = 'System.Management.Automation.SupportsWildcardsAttribute';

export interface ParameterContext {
  types: RawType[];
  /** The names of the sets in which to look for the parameter. */
  sets: string[];
  defaultText?: string | null;
  /** The source of the command; empty for a cmdlet. */
  code(): string;
}

function membershipsIn(sets: string[], declared: RawMembership[]): Membership[] {
  const everywhere = declared.find(([set]) => set === '__AllParameterSets');
  return sets.flatMap((name) => {
    const found = declared.find(([set]) => set === name) ?? everywhere;
    if (!found) return [];
    const [, mandatory, position, byValue, byPropertyName, remainingArguments] = found;
    return {
      name,
      mandatory,
      position: position >= 0 ? position : undefined,
      byValue,
      byPropertyName,
      remainingArguments,
    };
  });
}

function defaultOf(
  attribute: RawAttribute | undefined,
  code: string | null | undefined,
): Pick<Parameter, 'default' | 'defaultSource' | 'defaultCode'> {
  const stated = attribute?.message || attribute?.text;
  const written = withUnixLineEnds(code ?? '');
  const isSame = written.replace(/^(['"])(.*)\1$/, '$2') === stated;
  if (stated) return { default: stated, defaultSource: 'attribute', defaultCode: (!isSame && written) || undefined };
  return code ? { default: written, defaultSource: 'code' } : { default: undefined, defaultSource: undefined };
}

/** Values that code made often come from a hash table or from threads, in another order each time. */
function steadyValues(values: string[], { code }: ParameterContext): string[] {
  const source = code();
  const placeOf = (value: string): number => Math.max(source.indexOf(`'${value}'`), source.indexOf(`"${value}"`));
  const places = new Map(values.map((value) => [value, placeOf(value)]));
  const isWritten = [...places.values()].every((place) => place >= 0);
  return values.toSorted((a, b) =>
    isWritten ? (places.get(a) as number) - (places.get(b) as number) : compareNames(a, b),
  );
}

/** All that the code says of a parameter, but for `shortest` and `providers`, which depend on the others. */
export function describeParameter(raw: RawParameter, context: ParameterContext): Parameter {
  const [name, typeIndex, aliases, dynamic, memberships, attributes] = raw;
  const type = context.types[typeIndex] as RawType;
  const first = (wanted: string): RawAttribute | undefined => attributes.find(({ kind }) => kind === wanted);
  const validateSet = first('ValidateSet');
  const psTypeName = first('PSTypeName')?.text || undefined;
  const wildcards = attributes.some((attribute) => attribute.type === WILDCARDS_ATTRIBUTE);
  const values = validateSet?.values ?? type.enumNames ?? [];
  const enumSource = type.enumNames ? 'enum' : undefined;
  const isArray = type.display.endsWith('[]') && !psTypeName?.endsWith('[]');
  return {
    name,
    type: psTypeName ? psTypeName + (isArray ? '[]' : '') : readableTypeName(type),
    fullType: fullTypeName(type.full),
    baseTypes: baseTypeNames(type),
    psTypeName,
    aliases,
    shortest: name,
    description: '',
    helpMessage: withUnixLineEnds(memberships.find((membership) => membership[6])?.[6] ?? ''),
    ...defaultOf(first('PSDefaultValue'), context.defaultText),
    values: validateSet && (validateSet.computed || dynamic) ? steadyValues(values, context) : values,
    refusedValues: (first('Refused')?.values ?? []).toSorted(compareNames),
    valuesSource: validateSet ? (validateSet.computed ? 'computed' : 'set') : enumSource,
    valuesCaseSensitive: validateSet?.ignoreCase === false,
    valuesCombine: !validateSet && type.flags === true,
    suggestions: attributes.flatMap(
      (attribute) => (attribute.kind === 'ArgumentCompletions' && attribute.values) || [],
    ),
    completer: first('ArgumentCompleter') !== undefined,
    transformed: first('Transformation') !== undefined,
    rules: attributes.flatMap((attribute) => (attribute !== validateSet && ruleOf(attribute)) || []),
    wildcards: wildcards || undefined,
    wildcardsSource: wildcards ? 'attribute' : undefined,
    hidden: first('DontShow') !== undefined,
    ...lifeOf(attributes),
    appliesTo: '',
    dynamic,
    providers: [],
    sets: membershipsIn(context.sets, memberships),
  };
}
