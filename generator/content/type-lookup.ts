import { itemType } from '../core/binding/pipeline-types.ts';
import { fold, sameName } from '../core/model/names.ts';
import type { Snapshot } from '../core/model/snapshot.ts';
import type { Shape, TypeEntry } from '../core/model/type-entry.ts';
import { entryOfShape } from '../core/model/type-entry.ts';
import { shortTypeKey, typeKey } from '../core/model/type-notes.ts';
import { slugOf } from '../core/model/urls.ts';
import { listEntryFiles, readEntry } from './content-folder.ts';
/** A module's own types of this name, whole or without its namespace. Else the shapes of other types, as entries. */
export function findTypes(folder: string, snapshot: Snapshot, typed: string): TypeEntry[] {
  const [, module = '', written = typed] = /^(.+)[\\/](.+)$/.exec(typed) ?? [];
  const name = itemType(written.replace(/^\[(.+)\]$/, '$1'));
  const isMeant = (type: { name: string }): boolean =>
    [typeKey(type.name), shortTypeKey(type.name), fold(type.name).replace(/.*\+/, '')].includes(typeKey(name));
  const ending = slugOf(name.replace(/.*[.+]/, ''));
  // A name that is long or unusual leaves no trace at the end of its file's.
  const files = listEntryFiles(folder).filter(
    (file) => /\/types\/[^/]+$/.test(file) && (file.includes(ending) || /-[^/]*$/.test(file)),
  );
  const own = files
    .map((file) => readEntry(folder, file))
    .flatMap((entry) =>
      entry.kind === 'type' && isMeant(entry) && (!module || sameName(entry.module, module)) ? entry : [],
    );
  if (own.length > 0 || module) return own;
  return [...Map.groupBy((snapshot.types ?? []).filter(isMeant), (shape) => shape.name).values()].map(([shape]) =>
    entryOfShape(shape as Shape),
  );
}
