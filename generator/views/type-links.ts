import { isCatchAll, itemType } from '../core/binding/pipeline-types.ts';
import { typeDocsUrl } from '../core/model/dotnet-docs.ts';
import { moduleOfEntry } from '../core/model/layout.ts';
import type { PageContext } from './catalog.ts';
import { hrefOf } from './links.ts';

/** The link for a type: its page on this site, or else Microsoft's reference. An array links to its element type. */
export function hrefOfType(type: string, page: PageContext): string | undefined {
  const item = itemType(type);
  const module = moduleOfEntry(page.entry);
  const url =
    module === undefined || !item || isCatchAll(item) || typeDocsUrl(item)
      ? undefined
      : page.catalog.typeUrl(item, module);
  return url ? hrefOf({ url }, page) : typeDocsUrl(type);
}
