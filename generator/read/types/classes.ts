import { fold, sameName } from '../../core/model/names.ts';
import type { Rule } from '../../core/model/parameter.ts';
import type { Member } from '../../core/model/type-entry.ts';
import { memberOf } from '../../core/model/type-entry.ts';
import { abridged } from '../../core/model/wording.ts';
import { commentAbove, commentBeside } from '../help/comments/comment-blocks.ts';
import type { WrittenAttribute, WrittenClass, WrittenMember, WrittenObject } from '../pwsh/raw-types.ts';
import { ruleOf } from '../pwsh/validation-rules.ts';
import type { DocComment } from './doc-comments.ts';
import { descriptionOf, helpWithin, readDocComment } from './doc-comments.ts';
import type { TypeDraft } from './type-draft.ts';
import { addMembers, draftOf, writtenType } from './type-draft.ts';

const LONGEST_VALUE = 200;

/** `System.FlagsAttribute` is `Flags`. */
const attributeName = ({ name }: WrittenAttribute): string => name.replace(/^.*\.|Attribute$/gi, '');
const attributeNamed = (attributes: WrittenAttribute[], name: string): WrittenAttribute | undefined =>
  attributes.find((attribute) => sameName(attributeName(attribute), name));

const RULES_WITH_ARGUMENTS = [
  'ValidateRange',
  'ValidateLength',
  'ValidateCount',
  'ValidatePattern',
  'ValidateScript',
  'ValidateDrive',
];
const RULES_WITHOUT_ARGUMENTS = ['ValidateNotNull', 'ValidateNotNullOrEmpty', 'ValidateNotNullOrWhiteSpace'];

/**
 * The first argument of an attribute, without the type of `[ValidateRangeKind]::Positive` or the braces of a script.
 */
function argumentText(kind: string, argument: string): string {
  if (kind === 'ValidateRange') return argument.replace(/.*::/, '');
  return kind === 'ValidateScript' ? argument.replace(/^\{|\}$/g, '') : argument;
}

/** The validation rule that the same attribute would give a parameter. */
function writtenRule(attribute: WrittenAttribute): Rule | undefined {
  const { values, named } = attribute;
  const [min = '', max = ''] = values;
  const name = attributeName(attribute);
  const simple = RULES_WITHOUT_ARGUMENTS.find((rule) => sameName(rule, name));
  if (simple) return ruleOf({ kind: 'Validation', type: `System.Management.Automation.${simple}Attribute` });
  const kind = RULES_WITH_ARGUMENTS.find((rule) => sameName(rule, name));
  const isReadable = kind && (!/Length|Count/.test(kind) || values.every((value) => /^\d+$/.test(value)));
  if (!isReadable) return /^Validate(?!Set$)/i.test(name) ? { kind: 'custom', attribute: name } : undefined;
  const text = argumentText(kind, min);
  return ruleOf({ kind, min, max, values, text, options: named.options ?? 'IgnoreCase', message: named.errormessage });
}

function typeOfMember({ kind, type }: WrittenMember, owner: WrittenClass): string {
  if (kind === 'constructor') return owner.name;
  return type || (kind === 'method' ? 'void' : '');
}

const hasSchema = ({ members }: WrittenClass): boolean =>
  members.some(({ attributes }) => attributeNamed(attributes, 'DscProperty'));

function writtenMember(written: WrittenMember, comment: DocComment, owner: WrittenClass): Member {
  const { kind, name, attributes, parameters = [], value = '' } = written;
  // The properties of a composite resource are parameters.
  const inSchema = attributeNamed(attributes, 'DscProperty') ?? attributeNamed(attributes, 'Parameter');
  const dsc = inSchema?.named ?? {};
  const isSet = (argument: string | undefined): boolean => argument !== undefined && !/^(\$false|0)$/i.test(argument);
  return memberOf({
    kind: owner.isEnum ? 'value' : kind,
    name: kind === 'constructor' ? 'new' : name,
    ...(owner.isEnum ? {} : writtenType(typeOfMember(written, owner))),
    description: descriptionOf(comment),
    parameters: parameters.map(([parameter, type]) => ({
      name: parameter,
      ...writtenType(type),
      description: comment.parameters.get(fold(parameter)),
    })),
    value: abridged(value, LONGEST_VALUE),
    // An argument such as `[RoomNames]` is not a value, but a class that generates the values.
    values: attributeNamed(attributes, 'ValidateSet')?.values.filter((argument) => !/^\[[\w.]+\]$/.test(argument)),
    rules: attributes.flatMap((attribute) => writtenRule(attribute) ?? []),
    static: written.static && !owner.isEnum,
    hidden: written.hidden,
    obsolete: attributeNamed(attributes, 'Obsolete') !== undefined,
    key: isSet(dsc.key),
    mandatory: isSet(dsc.mandatory),
    readOnly: isSet(dsc.notconfigurable),
    ...(kind === 'property' && !inSchema && hasSchema(owner) && { outsideSchema: true }),
  });
}

// `-1`, `0x10`, `0b11` or `1 -shl 4`.
const ENUM_NUMBER = /^(-?)(0x[\da-f]+|0b[01]+|\d+)(?:\s*-shl\s*(\d\d?))?$/i;

function parseEnumNumber(text: string): bigint | undefined {
  const [, sign, digits, shift = '0'] = ENUM_NUMBER.exec(text) ?? [];
  if (!digits) return undefined;
  const number = sign ? -BigInt(digits) : BigInt(digits);
  return number << BigInt(shift);
}

/** Gives an enum value without a number the previous number plus 1. An expression stays as it is written. */
function numberEnumValues(members: Member[]): void {
  let next: bigint | undefined = 0n;
  for (const member of members) {
    const number: bigint | undefined = member.value ? parseEnumNumber(member.value) : next;
    member.value = number?.toString() ?? member.value;
    next = number === undefined ? undefined : number + 1n;
  }
}

/** The comment of a class, and the class's members with their comments. `code` is the text of the file. */
function readComments(written: WrittenClass, code: string): { comment: DocComment; members: Member[] } {
  const [classStart, classEnd] = written.span;
  const inOrder = written.members.toSorted((a, b) => a.span[0] - b.span[0]);
  const beforeFirstMember = code.slice(classStart, inOrder[0]?.span[0] ?? classEnd);
  const openingHelp = helpWithin(beforeFirstMember.slice(beforeFirstMember.indexOf('{')));
  // Help just above the first member is that member's, unless it lists the class's properties with .PARAMETER.
  const touchesFirstMember = inOrder.length > 0 && String(commentAbove(beforeFirstMember)) === String(openingHelp);
  const listsProperties = openingHelp.some((line) => /^\s*\.PARAMETER/i.test(line));
  // The added line end keeps a comment on the file's first line from counting as the end of a line of code.
  const beforeClass = (written.after === 0 ? '\n' : '') + code.slice(written.after, classStart);
  const comment = readDocComment(commentAbove(beforeClass), touchesFirstMember && !listsProperties ? [] : openingHelp);

  const members = inOrder.flatMap((member, index) => {
    if (member.kind === 'constructor' && member.static) return [];
    const [start, end] = member.span;
    const previousEnd = inOrder[index - 1]?.span[1] ?? classStart;
    const nextStart = inOrder[index + 1]?.span[0] ?? classEnd;
    const followsClassHelp = index === 0 && touchesFirstMember && listsProperties;
    const memberComment = readDocComment(
      followsClassHelp ? [] : commentAbove(code.slice(previousEnd, start)),
      commentBeside(code.slice(end, nextStart)),
      member.body === undefined ? [] : helpWithin(code.slice(member.body, end)),
    );
    const fromClassHelp = member.kind === 'property' && comment.parameters.get(fold(member.name));
    if (fromClassHelp) memberComment.synopsis = fromClassHelp;
    return writtenMember(member, memberComment, written);
  });
  return { comment, members };
}

/** The source does not say which bases are interfaces, so this goes by .NET's naming: `System.IComparable`. */
const isInterface = (base: string): boolean => /(^|\.)I\p{Lu}\p{Ll}/u.test(base.replace(/\[.*/, ''));

/** A class or an enum, with only its own members and its direct bases. `code` is the text of `file`. */
export function classDraft(written: WrittenClass, code: string, file: string): TypeDraft {
  const { name, isEnum, attributes, bases } = written;
  const { comment, members } = readComments(written, code);
  if (isEnum) numberEnumValues(members);
  const classForm = attributeNamed(attributes, 'DscResource') ? 'resource' : 'class';
  return draftOf({
    name,
    form: isEnum ? 'enum' : classForm,
    synopsis: comment.synopsis,
    body: comment.body,
    examples: comment.examples,
    source: { file, line: written.line },
    baseTypes: isEnum ? [] : bases.slice(0, 1).filter((base) => !isInterface(base)),
    interfaces: isEnum ? [] : bases.filter((base, index) => index > 0 || isInterface(base)),
    flags: attributeNamed(attributes, 'Flags') !== undefined,
    members,
  });
}

/** A composite DSC resource. `configuration` is in the form of a class, as configurations.ps1 reports it. */
export const compositeDraft = (configuration: WrittenClass, code: string, file: string): TypeDraft => ({
  ...classDraft(configuration, code, file),
  form: 'resource',
  composite: true,
});

/** The properties that a hash table with a PSTypeName gives its object. */
export const literalMembers = ({ start, properties }: WrittenObject, code: string): Member[] =>
  properties.map(({ name, type, span }, index) => {
    const above = commentAbove(code.slice(properties[index - 1]?.span[1] ?? start, span[0]));
    const beside = commentBeside(code.slice(span[1], properties[index + 1]?.span[0] ?? span[1] + LONGEST_VALUE));
    return memberOf({
      kind: 'property',
      name,
      ...writtenType(type),
      description: descriptionOf(readDocComment(above, beside)),
    });
  });

/** Gives each class the bases, interfaces and members of its base class, as far as that is known. */
export function addInheritedMembers(classes: TypeDraft[], find: (name: string) => TypeDraft | undefined): void {
  const done = new Set<TypeDraft>();
  function complete(draft: TypeDraft): void {
    if (done.has(draft)) return;
    done.add(draft);
    const base = draft.baseTypes.length === 1 ? find(draft.baseTypes[0] as string) : undefined;
    if (!base || base === draft) return;
    if (classes.includes(base)) complete(base);
    draft.baseTypes = [base.name, ...base.baseTypes].filter((name) => name !== draft.name);
    draft.interfaces = [...new Set([...draft.interfaces, ...base.interfaces])];
    const inherited = base.members.filter(({ kind }) => kind !== 'constructor');
    addMembers(
      draft,
      inherited.map((member) => ({ ...member, inheritedFrom: member.inheritedFrom || base.name })),
    );
  }
  classes.forEach(complete);
}
