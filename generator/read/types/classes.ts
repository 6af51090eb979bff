import { fold, sameName } from '../../core/model/names.ts';
import type { Rule } from '../../core/model/parameter.ts';
import type { Member } from '../../core/model/type-entry.ts';
import { memberOf } from '../../core/model/type-entry.ts';
import { abridged } from '../../core/model/wording.ts';
import type { WrittenAttribute, WrittenClass, WrittenMember, WrittenObject } from '../pwsh/raw-types.ts';
import { ruleOf } from '../pwsh/validation-rules.ts';
import type { Remark } from './comments.ts';
import { commentAbove, commentBeside, helpWithin, remarkOf, wordsOfRemark } from './comments.ts';
import type { Draft } from './draft.ts';
import { addMembers, draftOf, writtenType } from './draft.ts';

const LONGEST_VALUE = 200;

const attributeName = ({ name }: WrittenAttribute): string => name.replace(/^.*\.|Attribute$/gi, '');
const attributeNamed = (attributes: WrittenAttribute[], name: string): WrittenAttribute | undefined =>
  attributes.find((one) => sameName(attributeName(one), name));

const RULES = [
  'ValidateRange',
  'ValidateLength',
  'ValidateCount',
  'ValidatePattern',
  'ValidateScript',
  'ValidateDrive',
];
const PLAIN_RULES = ['ValidateNotNull', 'ValidateNotNullOrEmpty', 'ValidateNotNullOrWhiteSpace'];

/** The rule that the same attribute would be on a parameter. */
function writtenRule(attribute: WrittenAttribute): Rule | undefined {
  const { values, named } = attribute;
  const [min = '', max = ''] = values;
  const name = attributeName(attribute);
  const kind = RULES.find((rule) => sameName(rule, name));
  const plain = PLAIN_RULES.find((rule) => sameName(rule, name));
  if (plain) return ruleOf({ kind: 'Validation', type: `System.Management.Automation.${plain}Attribute` });
  const isReadable = kind && (!/Length|Count/.test(kind) || values.every((value) => /^\d+$/.test(value)));
  if (!isReadable) return /^Validate(?!Set$)/i.test(name) ? { kind: 'custom', attribute: name } : undefined;
  const text =
    kind === 'ValidateRange' ? min.replace(/.*::/, '') : kind === 'ValidateScript' ? min.replace(/^\{|\}$/g, '') : min;
  return ruleOf({ kind, min, max, values, text, options: named.options ?? 'IgnoreCase', message: named.errormessage });
}

function writtenMember(written: WrittenMember, remark: Remark, owner: WrittenClass): Member {
  const { kind, name, attributes, parameters = [], value = '' } = written;
  const dsc = attributeNamed(attributes, 'DscProperty')?.named ?? {};
  const isSet = (argument: string | undefined): boolean => argument !== undefined && !/^(\$false|0)$/i.test(argument);
  return memberOf({
    kind: owner.isEnum ? 'value' : kind,
    name: kind === 'constructor' ? 'new' : name,
    ...(owner.isEnum
      ? {}
      : writtenType(kind === 'constructor' ? owner.name : written.type || (kind === 'method' ? 'void' : ''))),
    description: wordsOfRemark(remark),
    parameters: parameters.map(([one, type]) => ({
      name: one,
      ...writtenType(type),
      description: remark.parameters.get(fold(one)),
    })),
    value: abridged(value, LONGEST_VALUE),
    values: attributeNamed(attributes, 'ValidateSet')?.values.filter((one) => !/^\[[\w.]+\]$/.test(one)),
    rules: attributes.flatMap((attribute) => writtenRule(attribute) ?? []),
    static: written.static && !owner.isEnum,
    hidden: written.hidden,
    obsolete: attributeNamed(attributes, 'Obsolete') !== undefined,
    key: isSet(dsc.key),
    mandatory: isSet(dsc.mandatory),
    readOnly: isSet(dsc.notconfigurable),
  });
}

function numberWritten(text: string): bigint | undefined {
  const [, sign, digits, shift = '0'] = /^(-?)(0x[\da-f]+|0b[01]+|\d+)(?:\s*-shl\s*(\d\d?))?$/i.exec(text) ?? [];
  return digits ? (sign ? -BigInt(digits) : BigInt(digits)) << BigInt(shift) : undefined;
}

/** A value without a number has the one after its predecessor's. An expression stays as it is written. */
function numberValues(members: Member[]): void {
  let next: bigint | undefined = 0n;
  for (const member of members) {
    const own: bigint | undefined = member.value ? numberWritten(member.value) : next;
    member.value = own?.toString() ?? member.value;
    next = own === undefined ? undefined : own + 1n;
  }
}

/** A class or an enum, with only its own members and its direct bases. `code` is its file. */
export function classDraft(written: WrittenClass, code: string, file: string): Draft {
  const { name, isEnum, span, attributes, bases } = written;
  const inOrder = written.members.toSorted((a, b) => a.span[0] - b.span[0]);
  const firstGap = code.slice(span[0], inOrder[0]?.span[0] ?? span[1]);
  const within = helpWithin(firstGap.slice(firstGap.indexOf('{')));
  // Help that stands just above the first member is that member's.
  const isFirstMembers =
    inOrder.length > 0 &&
    String(commentAbove(firstGap)) === String(within) &&
    !within.some((line) => /^\s*\.PARAMETER/i.test(line));
  const remark = remarkOf(
    commentAbove(code.slice(written.after, span[0]), written.after === 0),
    isFirstMembers ? [] : within,
  );
  const members = inOrder.flatMap((member, at) => {
    const [start, end] = member.span;
    if (member.kind === 'constructor' && member.static) return [];
    const above =
      at === 0 && within.length > 0 && !isFirstMembers && String(commentAbove(firstGap)) === String(within)
        ? []
        : commentAbove(code.slice(inOrder[at - 1]?.span[1] ?? span[0], start));
    const own = remarkOf(
      above,
      commentBeside(code.slice(end, inOrder[at + 1]?.span[0] ?? span[1])),
      member.body === undefined ? [] : helpWithin(code.slice(member.body, end)),
    );
    own.synopsis = (member.kind === 'property' && remark.parameters.get(fold(member.name))) || own.synopsis;
    return writtenMember(member, own, written);
  });
  if (isEnum) numberValues(members);
  const isInterface = (base: string): boolean => /(^|\.)I\p{Lu}\p{Ll}/u.test(base.replace(/\[.*/, ''));
  return draftOf({
    name,
    form: isEnum ? 'enum' : attributeNamed(attributes, 'DscResource') ? 'resource' : 'class',
    synopsis: remark.synopsis,
    body: remark.body,
    examples: remark.examples,
    source: { file, line: written.line },
    baseTypes: isEnum ? [] : bases.slice(0, 1).filter((base) => !isInterface(base)),
    interfaces: isEnum ? [] : bases.filter((base, at) => at > 0 || isInterface(base)),
    flags: attributeNamed(attributes, 'Flags') !== undefined,
    members,
  });
}

/** The properties that a hash table with a PSTypeName gives its object. */
export const literalMembers = ({ start, properties }: WrittenObject, code: string): Member[] =>
  properties.map(({ name, type, span }, at) => {
    const above = commentAbove(code.slice(properties[at - 1]?.span[1] ?? start, span[0]));
    const beside = commentBeside(code.slice(span[1], properties[at + 1]?.span[0] ?? span[1] + LONGEST_VALUE));
    return memberOf({
      kind: 'property',
      name,
      ...writtenType(type),
      description: wordsOfRemark(remarkOf(above, beside)),
    });
  });

/** Gives each class the bases, interfaces and members of its base class, as far as that is known. */
export function inherit(classes: Draft[], find: (name: string) => Draft | undefined): void {
  const done = new Set<Draft>();
  function complete(draft: Draft): void {
    if (done.has(draft)) return;
    done.add(draft);
    const base = draft.baseTypes.length === 1 ? find(draft.baseTypes[0] as string) : undefined;
    if (!base || base === draft) return;
    if (classes.includes(base)) complete(base);
    draft.baseTypes = [base.name, ...base.baseTypes].filter((name) => name !== draft.name);
    draft.interfaces = [...new Set([...draft.interfaces, ...base.interfaces])];
    const passedOn = base.members.filter(({ kind }) => kind !== 'constructor');
    addMembers(
      draft,
      passedOn.map((member) => ({ ...member, inheritedFrom: member.inheritedFrom || base.name })),
    );
  }
  classes.forEach(complete);
}
