import { commandEntrySchema } from '../../core/model/entry.ts';
import { pageUrl } from '../../core/model/urls.ts';
import type { PageContext } from '../../views/catalog.ts';
import { emptyCatalog } from '../../views/catalog.ts';

/** A page that uses what most pages do. It is never part of a site. */
export const samplePage = (): PageContext => ({
  url: pageUrl('Sample', 'get-sample'),
  catalog: emptyCatalog(),
  entry: commandEntrySchema.parse({
    kind: 'function',
    name: 'Get-Sample',
    module: 'Sample',
    parameterSets: [{ name: 'All', syntax: 'Get-Sample [-Name <string>]' }],
    parameters: [{ name: 'Name', type: 'string', description: 'A `name`', sets: [{ name: 'All' }] }],
    examples: [{ parts: [{ kind: 'code', text: `$all = Get-Sample -Name 'a', "$b" | Sort-Object -Top 1` }] }],
  }),
});
