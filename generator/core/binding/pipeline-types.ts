import { elementType } from '../model/dotnet-docs.ts';
import type { CommandEntry, OutputType } from '../model/entry.ts';
import { fold } from '../model/names.ts';
import type { Parameter } from '../model/parameter.ts';

// Nearly anything is, or converts to, one of these, so a match on them says nothing about two commands.
const CATCH_ALL =
  /^(system\.)?(object|string|char|bool(ean)?|s?byte|u?int(16|32|64)?|u?long|single|double|decimal|void|array|valuetype|enum|idisposable|marshalbyrefobject|collections\.i(enumerable|collection|list)|(management\.automation\.)?ps(custom)?object)$/;

// The pipeline unrolls these, and passes on their items.
const COLLECTION =
  /^System\.Collections\.(?:Generic\.(?:I?List|IEnumerable|ICollection|HashSet|IReadOnly(?:List|Collection))|ObjectModel\.(?:ReadOnly)?Collection)\[(.+)\]$/;

const itemType = (type: string): string => elementType(COLLECTION.exec(type)?.[1] ?? type);

export const isCatchAll = (type: string): boolean => CATCH_ALL.test(fold(itemType(type)));

/** A type that a command takes by value, in the form in which types are matched. */
export interface Intake {
  type: string;
  parameter: string;
}

const wantedBy = ({ psTypeName, fullType, type }: Parameter): string => psTypeName ?? (fullType || type);

export const intakesOf = ({ parameters }: Pick<CommandEntry, 'parameters'>): Intake[] =>
  parameters
    .filter((parameter) => parameter.sets.some(({ byValue }) => byValue) && !isCatchAll(wantedBy(parameter)))
    .map((parameter) => ({ type: fold(itemType(wantedBy(parameter))), parameter: parameter.name }));

function typesOf({ type, fullType = type, assignableTo }: OutputType): string[] {
  if (isCatchAll(fullType)) return [];
  if (COLLECTION.test(fullType)) return [itemType(fullType)];
  // `Process#IncludeUserName` is a Process with a label.
  return [elementType(fullType), elementType(fullType.replace(/#.*/, '')), ...assignableTo];
}

/** Every type that a command's declared output binds to, the declared ones before their bases and interfaces. */
export function yieldsOf({ outputTypes }: Pick<CommandEntry, 'outputTypes'>): string[] {
  const chains = outputTypes.map(typesOf);
  const types = [...chains.flatMap((chain) => chain.slice(0, 1)), ...chains.flat()];
  return [...new Set(types.filter((type) => !isCatchAll(type)).map(fold))];
}
