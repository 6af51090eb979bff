import { fold } from '../../core/model/names.ts';
import type { Member, TypeEntry } from '../../core/model/type-entry.ts';
import { typeEntrySchema } from '../../core/model/type-entry.ts';
import { shortTypeKey } from '../../core/model/type-notes.ts';
import { readableTypeName } from '../pwsh/type-names.ts';
/** A type on its way to becoming an entry or a shared shape. */
export type Draft = Omit<TypeEntry, 'module'>;

export function draftOf(given: Pick<Draft, 'name' | 'form'> & Partial<Draft>): Draft {
  const { module, ...draft } = typeEntrySchema.parse({ kind: 'type', module: '', ...given });
  return draft;
}

/** The members of `draft`, and those of `others` that it does not have yet. Overloads differ by their parameters. */
export function addMembers(draft: Draft, others: Member[]): void {
  const keyOf = ({ kind, name, parameters }: Member): string =>
    fold([kind, name, ...parameters.map(({ type }) => shortTypeKey(type))].join(' '));
  const known = new Map(draft.members.map((member) => [keyOf(member), member]));
  for (const member of others) {
    const same = known.get(keyOf(member));
    if (same) same.description ||= member.description;
    else draft.members.push(known.set(keyOf(member), member).get(keyOf(member)) as Member);
  }
}

/** A type as code spells it, for a member. */
export const writtenType = (written: string): Pick<Member, 'type' | 'fullType'> => ({
  type: readableTypeName({ display: written.replace(/\s+/g, '') }),
  fullType: written.includes('.') ? written.replace(/\s+/g, '') : '',
});
