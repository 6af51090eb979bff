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
import type { TypeDraft } from './type-draft.ts';
import { addMembers, draftOf } from './type-draft.ts';

const MEMBER_KINDS = { Property: 'property', Field: 'property', Method: 'method', Constructor: 'constructor' } as const;

const typeFieldsOf = ([display, full]: TypeSpelling): Pick<Member, 'type' | 'fullType'> => ({
  type: readableTypeName({ display }),
  fullType: fullTypeName(full),
});

/** Gives the XML comments that lie beside an assembly, and reads each file once. */
export function createXmlCommentReader(warn: Warn): (assembly?: string) => Promise<XmlComments | undefined> {
  const byAssembly = new Map<string, XmlComments | undefined>();
  return async (assembly = '') => {
    if (byAssembly.has(assembly)) return byAssembly.get(assembly);
    const file = /\.dll$/i.test(assembly) ? commentsFileOf(assembly) : undefined;
    byAssembly.set(assembly, undefined);
    try {
      if (file) byAssembly.set(assembly, await readXmlComments(file));
    } catch (error) {
      warn(`Its types lack the comments in ${basename(file ?? '')}: ${messageOf(error).replace(/\.$/, '')}.`);
    }
    return byAssembly.get(assembly);
  };
}

/** A parameter's type as XML comment ids spell it: `List[System.String]&` is `List{System.String}@`. */
const idOfArgument = (name: string): string =>
  fullTypeName(name)
    .replaceAll('+', '.')
    .replace(/\[(?![\],])/g, '{')
    .replace(/(?<![[,])\]/g, '}')
    .replace(/&$/, '@');

/** The id of a member's XML comment, such as `M:Shop.Order.#ctor(System.String)`. */
function idOf({ kind, name, owner, parameters = [] }: ReflectedMember): string {
  const signature = parameters.length > 0 ? `(${parameters.map(([, [, full]]) => idOfArgument(full)).join(',')})` : '';
  return `${kind === 'Constructor' ? 'M' : kind[0]}:${idOfType(owner)}.${name.replace('.', '#')}${signature}`;
}

/** A .NET type with its XML comments. The members are sorted, because reflection's order may change between runs. */
export function reflectedDraft(type: ReflectedType, comments: XmlComments = new Map()): TypeDraft {
  const members = type.members.map((raw) => {
    // An override without a comment takes the comment of the member that it overrides.
    const ids =
      comments.size > 0 ? [raw.owner, ...type.bases, ...type.interfaces].map((owner) => idOf({ ...raw, owner })) : [];
    const comment = commentOf(comments, ids);
    const parameterDescriptions = new Map(
      comment && elementsAt(comment, 'param').map((element) => [element.attributes.name, proseIn(element)]),
    );
    const isValue = type.form === 'enum';
    return memberOf({
      kind: isValue ? 'value' : MEMBER_KINDS[raw.kind],
      name: raw.kind === 'Constructor' ? 'new' : raw.name,
      ...(isValue ? { value: raw.value } : { ...typeFieldsOf(raw.type), static: raw.static, readOnly: raw.readOnly }),
      description: describeMember(comments, ids),
      parameters: raw.parameters?.map(([name, spelling]) => ({
        name: name ?? '',
        ...typeFieldsOf(spelling),
        description: parameterDescriptions.get(name ?? ''),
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
      Number(a.inheritedFrom !== '') - Number(b.inheritedFrom !== '') ||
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
