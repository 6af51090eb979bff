import type { Catalog } from '../model/catalog.ts';
import type { DocumentedModule } from '../model/documented-module.ts';
import type { SiteFile } from '../model/site-file.ts';

/** A module's files for programs. They may depend on nothing but its entries. */
export function filesOfModule(_module: DocumentedModule): SiteFile[] {
  return [];
}

/** The files that hosts and crawlers look for. */
export function filesOfSite(_catalog: Catalog): SiteFile[] {
  return [{ path: '.nojekyll', contents: '' }];
}
