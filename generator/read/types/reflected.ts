import { basename } from 'node:path';
import { byName, compareNames } from '../../core/model/names.ts';
import type { Warn } from '../../core/model/problems.ts';
import { messageOf } from '../../core/model/problems.ts';
import type { Member } from '../../core/model/type-entry.ts';
import { memberOf } from '../../core/model/type-entry.ts';
import { elementsAt } from '../files/xml-stream.ts';
import type { XmlComments } from '../help/csharp/xml-comments.ts';
import {
  commentOf,
  commentsFileOf,
  describeMember,
  idOfType,
  proseIn,
  readXmlComments,
} from '../help/csharp/xml-comments.ts';
import type { ReflectedMember, ReflectedType, TypeSpelling } from '../pwsh/raw-types.ts';
import { baseTypeNames, fullTypeName, interfaceNames, readableTypeName } from '../pwsh/type-names.ts';
import type { Draft } from './draft.ts';
import { addMembers, draftOf } from './draft.ts';

const MEMBER_KINDS = { Property: 'property', Field: 'property', Method: 'method', Constructor: 'constructor' } as const;

const spelled = ([display, full]: TypeSpelling): Pick<Member, 'type' | 'fullType'> => ({
  type: readableTypeName({ display }),
  fullType: fullTypeName(full),
});

/** Gives the XML comments that lie beside an assembly, and reads each file once. */
export function createCommentReader(warn: Warn): (assembly?: string) => Promise<XmlComments | undefined> {
  const read = new Map<string, XmlComments | undefined>();
  return async (assembly = '') => {
    if (read.has(assembly)) return read.get(assembly);
    const file = /\.dll$/i.test(assembly) ? commentsFileOf(assembly) : undefined;
    read.set(assembly, undefined);
    try {
      if (file) read.set(assembly, await readXmlComments(file));
    } catch (error) {
      warn(`Its types lack the comments in ${basename(file ?? '')}: ${messageOf(error).replace(/\.$/, '')}.`);
    }
    return read.get(assembly);
  };
}

const idOfArgument = (name: string): string =>
  fullTypeName(name)
    .replaceAll('+', '.')
    .replace(/\[(?![\],])/g, '{')
    .replace(/(?<![[,])\]/g, '}')
    .replace(/&$/, '@');

function idOf({ kind, name, owner, parameters = [] }: ReflectedMember): string {
  const signature = parameters.length > 0 ? `(${parameters.map(([, [, full]]) => idOfArgument(full)).join(',')})` : '';
  return `${kind === 'Constructor' ? 'M' : kind[0]}:${idOfType(owner)}.${name.replace('.', '#')}${signature}`;
}

/** Reflection's order may change from one run to the next, so members are put in one of our own. */
export function reflectedDraft(type: ReflectedType, comments: XmlComments = new Map()): Draft {
  const members = type.members.map((raw) => {
    // An override without a comment has that of what it overrides.
    const ids =
      comments.size > 0 ? [raw.owner, ...type.bases, ...type.interfaces].map((owner) => idOf({ ...raw, owner })) : [];
    const comment = commentOf(comments, ids);
    const told = new Map(comment && elementsAt(comment, 'param').map((one) => [one.attributes.name, proseIn(one)]));
    const isValue = type.form === 'enum';
    return memberOf({
      kind: isValue ? 'value' : MEMBER_KINDS[raw.kind],
      name: raw.kind === 'Constructor' ? 'new' : raw.name,
      ...(isValue ? { value: raw.value } : { ...spelled(raw.type), static: raw.static, readOnly: raw.readOnly }),
      description: describeMember(comments, ids),
      parameters: raw.parameters?.map(([name, of]) => ({
        name: name ?? '',
        ...spelled(of),
        description: told.get(name ?? ''),
      })),
      hidden: raw.hidden,
      obsolete: raw.obsolete,
      inheritedFrom: raw.owner === type.name ? '' : fullTypeName(raw.owner),
    });
  });
  const signatureOf = ({ parameters }: Member): string => parameters.map(({ fullType }) => fullType).join();
  members.sort(
    (a, b) =>
      (a.kind === 'value' ? Number(BigInt(a.value) - BigInt(b.value)) : 0) ||
      byName(a, b) ||
      +(a.inheritedFrom !== '') - +(b.inheritedFrom !== '') ||
      a.parameters.length - b.parameters.length ||
      compareNames(signatureOf(a), signatureOf(b)),
  );
  const [synopsis, ...rest] = describeMember(comments, [`T:${idOfType(type.name)}`]).split('\n\n');
  const draft = draftOf({
    name: fullTypeName(type.name),
    form: type.form,
    synopsis,
    body: rest.join('\n\n'),
    baseTypes: baseTypeNames(type),
    interfaces: type.form === 'enum' ? [] : interfaceNames(type),
    flags: type.flags,
  });
  addMembers(draft, [
    ...members,
    ...type.methods.toSorted(compareNames).map((name) => memberOf({ kind: 'method', name })),
  ]);
  return draft;
}
