import { dirname } from 'node:path';
import { MARKDOWN_FILE } from '../guide-files.ts';
import { pathIn } from '../project.ts';
import { type ConfigFiles, parseConfig, recordOf, stringOf, stringsOf } from './config-files.ts';
import { type OldSite, siteAddressOf } from './old-site.ts';
import { globMatcher } from './patterns.ts';

export function readJekyll(configFile: string, files: ConfigFiles): OldSite[] {
  const config = recordOf(files.read(configFile, parseConfig));
  const folder = files.pathOf(dirname(configFile), stringOf(config.source));
  const excludes = globMatcher(stringsOf(config.exclude), folder);
  const permalinks = stringOf(config.permalink);
  return [
    {
      tool: 'jekyll',
      configFile,
      folder,
      address: siteAddressOf(stringOf(config.url).replace(/\/$/, '') + stringOf(config.baseurl)),
      language: stringOf(config.lang),
      nav: [],
      pageEnding: permalinks === 'pretty' || permalinks.endsWith('/') ? '/' : '.html',
      publishes: (file) => !excludes(file),
      routeOf(file, fields) {
        const permalink = fields.get('permalink');
        if (permalink) return permalink.replace(/\/$/, '/index').replace(/^\/|\.html$/g, '');
        // The folder `_docs` of a collection is served as `docs`.
        return pathIn(folder, file)
          .replace(MARKDOWN_FILE, '')
          .replace(/^_(?=.*\/)/, '');
      },
    },
  ];
}
