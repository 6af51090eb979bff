import { fold } from '../../core/model/names.ts';
import type { Member, TypeEntry } from '../../core/model/type-entry.ts';
import { typeEntrySchema } from '../../core/model/type-entry.ts';
import { shortTypeKey } from '../../core/model/type-notes.ts';
import { readableTypeName } from '../pwsh/type-names.ts';

/** A type that is still being collected. It becomes a module's entry, or is shared by modules if it ships with .NET. */
export type TypeDraft = Omit<TypeEntry, 'module'>;

export function draftOf(given: Pick<TypeDraft, 'name' | 'form'> & Partial<TypeDraft>): TypeDraft {
  const { module, ...draft } = typeEntrySchema.parse({ kind: 'type', module: '', ...given });
  return draft;
}

/** Adds the members that `draft` lacks, and fills in missing descriptions. Overloads differ by their parameters. */
export function addMembers(draft: TypeDraft, others: Member[]): void {
  const keyOf = ({ kind, name, parameters }: Member): string =>
    fold([kind, name, ...parameters.map(({ type }) => shortTypeKey(type))].join(' '));
  const known = new Map(draft.members.map((member) => [keyOf(member), member]));
  for (const member of others) {
    const key = keyOf(member);
    const existing = known.get(key);
    if (existing) existing.description ||= member.description;
    else {
      known.set(key, member);
      draft.members.push(member);
    }
  }
}

/** The type fields of a member, from the type's spelling in source code. */
export const writtenType = (written: string): Pick<Member, 'type' | 'fullType'> => ({
  type: readableTypeName({ display: written.replace(/\s+/g, '') }),
  fullType: written.includes('.') ? written.replace(/\s+/g, '') : '',
});
