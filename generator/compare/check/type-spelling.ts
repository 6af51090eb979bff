import { expandAccelerator } from '../../core/model/accelerators.ts';
import { fold } from '../../core/model/names.ts';
import type { Parameter } from '../../core/model/parameter.ts';
import { parseTypeName, withoutAssemblies, withoutLiteralBrackets } from '../../core/model/type-name.ts';

const LONGEST_TYPE = 2000;

// A parameter of these types takes every value, so help may call it an object.
const SAME_AS_OBJECT = ['psobject', 'pscustomobject'];
// The "`1" of List`1, and the "?" of C#'s int?.
const ARITY_OR_QUESTION_MARK = /`\d+|\?$/g;
// The `[string]` of `list[string]` and of `list[string][]`.
const TYPE_ARGUMENTS = /\[\w.*\](?=(\[\])?$)/;

const lastSegment = (name: string): string => name.replace(/^.*[.+]/, '');

/** `int32` for both `int` and `System.Int32`. */
function simpleName(name: string): string {
  const short = fold(lastSegment(name));
  return SAME_AS_OBJECT.includes(short) ? 'object' : lastSegment(expandAccelerator(short) ?? short);
}

/** One spelling for each type, without the namespaces, assemblies, arities and Nullable that help tools may write. */
function normalise(type: string): string {
  const inPowerShellSyntax = withoutAssemblies(type)
    .replace(ARITY_OR_QUESTION_MARK, '')
    .replaceAll('<', '[')
    .replaceAll('>', ']')
    .replaceAll(', ', ',');
  const simple = withoutLiteralBrackets(inPowerShellSyntax).replace(/[\w.+]+/g, simpleName);
  const { item, arraySuffix } = parseTypeName(simple.replace(/^nullable\[/, 'Nullable['));
  return fold(item + arraySuffix);
}

/** Whether the type that help gives for a parameter is certainly not the parameter's type. */
export function namesOtherType(written: string, { type, fullType }: Parameter): boolean {
  if (written.length > LONGEST_TYPE) return false;
  const documented = normalise(written);
  // Words such as "String or Uri" are prose, and a bare Nullable says nothing.
  if (!/^[\w[\],]+$/.test(documented) || /^nullable(\[\])?$/.test(documented)) return false;
  // Some tools leave out the arguments of a generic type.
  const spellings = [type, fullType].map(normalise).flatMap((actual) => [actual, actual.replace(TYPE_ARGUMENTS, '')]);
  return !spellings.includes(documented);
}
