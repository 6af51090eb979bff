import { byName, compareNames, fold } from '../../core/model/names.ts';
import type { Member } from '../../core/model/type-entry.ts';
import { memberOf } from '../../core/model/type-entry.ts';
import { baseTypeNames, fullTypeName, interfaceNames, readableTypeName } from '../snapshot/type-names.ts';
import type { Draft } from './draft.ts';
import { addMembers, draftOf } from './draft.ts';
import type { ReflectedMember, ReflectedType, TypeSpelling } from './raw-types.ts';

const MEMBER_KINDS = { Property: 'property', Field: 'property', Method: 'method', Constructor: 'constructor' } as const;

const spelled = ([display, full]: TypeSpelling): Pick<Member, 'type' | 'fullType'> => ({
  type: readableTypeName({ display }),
  fullType: fullTypeName(full),
});

/** What the XML comments of an assembly say of the type or member with this id. */
export type Documentation = (
  id: string,
) => { summary: string; remarks: string; parameters: Map<string, string> } | undefined;

const idOfType = (name: string): string => name.replace(/\[.*/, '').replaceAll('+', '.');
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
export function reflectedDraft(type: ReflectedType, documentation: Documentation = () => undefined): Draft {
  const members = type.members.map((raw) => {
    const told = documentation(idOf(raw));
    const isValue = type.form === 'enum';
    return memberOf({
      kind: isValue ? 'value' : MEMBER_KINDS[raw.kind],
      name: raw.kind === 'Constructor' ? 'new' : raw.name,
      ...(isValue ? { value: raw.value } : { ...spelled(raw.type), static: raw.static, readOnly: raw.readOnly }),
      description: told?.summary,
      parameters: raw.parameters?.map(([name, of]) => ({
        name: name ?? '',
        ...spelled(of),
        description: told?.parameters.get(fold(name ?? '')),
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
  const told = documentation(`T:${idOfType(type.name)}`);
  const draft = draftOf({
    name: fullTypeName(type.name),
    form: type.form,
    synopsis: told?.summary,
    body: told?.remarks,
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
