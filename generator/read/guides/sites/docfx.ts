import { dirname, posix } from 'node:path';
import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { MARKDOWN_FILE } from '../guide-files.ts';
import { pathIn } from '../project.ts';
import { type ConfigFiles, itemsOf, recordOf, stringOf, stringsOf } from './config-files.ts';
import { type OldSite, siteAddressOf } from './old-site.ts';
import { type FileTest, globMatcher } from './patterns.ts';

/** An item of `content` or `resource`. */
interface FileMapping {
  folder: string;
  /** Where the files of `folder` are in the site. */
  destination: string;
  matches: FileTest;
}

function parseJson(text: string): unknown {
  const errors: ParseError[] = [];
  const data = parse(text, errors, { allowTrailingComma: true });
  if (errors[0]) throw new Error(`it is not JSON (${printParseErrorCode(errors[0].error)})`);
  return data;
}

function mappingsOf(items: unknown, top: string, files: ConfigFiles): FileMapping[] {
  return itemsOf(items).map((item) => {
    const mapping = typeof item === 'string' ? { files: item } : recordOf(item);
    const folder = files.pathOf(top, stringOf(mapping.src ?? mapping.cwd));
    const includes = globMatcher(stringsOf(mapping.files), folder);
    const excludes = globMatcher(stringsOf(mapping.exclude), folder);
    return { folder, destination: stringOf(mapping.dest), matches: (file) => includes(file) && !excludes(file) };
  });
}

/** One site for each folder that a docfx.json takes its content from. */
export function readDocFx(configFile: string, files: ConfigFiles): OldSite[] {
  const build = recordOf(recordOf(files.read(configFile, parseJson)).build);
  const content = mappingsOf(build.content, dirname(configFile), files);
  const resources = mappingsOf(build.resource, dirname(configFile), files);
  const folders = [...new Set(content.map(({ folder }) => folder))].sort((a, b) => b.length - a.length);
  return folders.map((folder) => ({
    tool: 'docfx',
    configFile,
    folder,
    address: siteAddressOf(recordOf(build.sitemap).baseUrl),
    language: stringOf(recordOf(build.globalMetadata)._lang),
    nav: [],
    pageEnding: '.html',
    publishes: (file) => (MARKDOWN_FILE.test(file) ? content : resources).some(({ matches }) => matches(file)),
    routeOf(file) {
      const mapping = content.find(({ matches }) => matches(file)) ?? { folder, destination: '' };
      return posix.join(mapping.destination, pathIn(mapping.folder, file).replace(MARKDOWN_FILE, ''));
    },
  }));
}
