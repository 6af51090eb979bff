import { basename, dirname, join } from 'node:path';
import { fold } from '../../../core/model/names.ts';
import { AtlasError, messageOf } from '../../../core/model/problems.ts';
import { displayPath } from '../../../system/paths.ts';
import { isRecord } from '../../markdown/front-matter.ts';
import { MARKDOWN_FILE } from '../guide-files.ts';
import { pathIn } from '../project.ts';
import { type ConfigFiles, isFalse, itemsOf, parseConfig, recordOf, stringOf, stringsOf } from './config-files.ts';
import { mkDocsNav } from './nav-entries.ts';
import { type OldSite, siteAddressOf } from './old-site.ts';
import { type FileTest, gitignoreMatcher } from './patterns.ts';

type Config = Record<string, unknown>;

const DEFAULT_EXCLUSIONS = ['.*', '/templates/'];
const MOST_INHERITED_FILES = 5;
// The start of a line that holds a top-level key, such as `nav:`.
const TOP_LEVEL_KEY = /^(?=\w+ *:)/m;

/** If the file as a whole is invalid, each top-level key is parsed alone, so that one mistake costs only its key. */
function parseKeys(text: string, file: string, files: ConfigFiles): Config {
  try {
    return recordOf(parseConfig(text));
  } catch {
    const keys = text.split(TOP_LEVEL_KEY).map((block) => {
      try {
        return recordOf(parseConfig(block));
      } catch (error) {
        const [key] = /^\w+/.exec(block) ?? [];
        if (key === 'exclude_docs' || key === 'draft_docs') {
          throw new AtlasError(
            `${key} in ${displayPath(file)} cannot be read (${messageOf(error).split('\n')[0]}), so drafts could be published. Correct it.`,
          );
        }
        files.warnOfUnused(file, error, key);
        return {};
      }
    });
    return Object.assign({}, ...keys);
  }
}

function merged(parent: Config, own: Config): Config {
  const overrides = Object.entries(own).map(([key, value]) => {
    const inherited = parent[key];
    return [key, isRecord(value) && isRecord(inherited) ? merged(inherited, value) : value];
  });
  return { ...parent, ...Object.fromEntries(overrides) };
}

function readConfig(file: string, files: ConfigFiles, depth = 0): Config {
  const own = files.read(file, (text) => parseKeys(text, file, files)) ?? {};
  const parent = stringOf(own.INHERIT);
  if (!/\.ya?ml$/i.test(parent) || depth >= MOST_INHERITED_FILES) return own;
  const parentFile = files.pathOf(dirname(file), parent);
  return files.mayRead(parentFile, file) ? merged(readConfig(parentFile, files, depth + 1), own) : own;
}

/** The options of each plugin or extension, by name. They may be given as a list or as a mapping. */
const optionsByName = (value: unknown): Map<string, Config> =>
  new Map(
    itemsOf(value).flatMap((item) =>
      Object.entries(typeof item === 'string' ? { [item]: {} } : recordOf(item)).map(
        ([name, options]): [string, Config] => [name.replace(/^markdown\.extensions\./, ''), recordOf(options)],
      ),
    ),
  );

const linesOf = (value: unknown): string[] => stringsOf(value).flatMap((text) => text.split('\n'));

/** The `glob` of the exclude plugin, in which `*` also matches slashes. */
const pluginExclusions = (options: Config | undefined): string[] =>
  stringsOf(options?.glob).map((glob) => (glob.startsWith('*') ? `**/${glob.replace(/^\*+\//, '')}` : `/${glob}`));

export function readMkDocs(configFile: string, files: ConfigFiles): OldSite[] {
  const config = readConfig(configFile, files);
  const top = dirname(configFile);
  const folder = files.pathOf(top, stringOf(config.docs_dir) || 'docs');
  const plugins = optionsByName(config.plugins);
  const extensions = optionsByName(config.markdown_extensions);
  // MkDocs takes README.md for the index of its folder, unless there is an index.md.
  const isSecondIndex: FileTest = (file) =>
    basename(file) === 'README.md' && files.filesIn(dirname(file), ['index.md']).length > 0;
  const exclusions = [
    gitignoreMatcher([...DEFAULT_EXCLUSIONS, ...linesOf(config.exclude_docs)], folder),
    gitignoreMatcher(linesOf(config.draft_docs), folder),
    gitignoreMatcher(pluginExclusions(plugins.get('exclude')), folder),
    isSecondIndex,
  ];
  const moves = Object.entries(recordOf(plugins.get('redirects')?.redirect_maps));
  const snippetPaths = itemsOf(extensions.get('pymdownx.snippets')?.base_path ?? '.').map(stringOf);
  const theme = recordOf(config.theme);
  return [
    {
      tool: 'mkdocs',
      configFile,
      folder,
      address: siteAddressOf(config.site_url),
      language: stringOf(theme.language ?? theme.locale),
      nav: mkDocsNav(config.nav ?? config.pages, folder),
      pageEnding: isFalse(config.use_directory_urls) ? '.html' : '/',
      publishes: (file) => !exclusions.some((excludes) => excludes(file)),
      routeOf: (file) =>
        pathIn(folder, file)
          .replace(MARKDOWN_FILE, '')
          .replace(/(?<=^|\/)README$/, 'index'),
      hides: gitignoreMatcher(linesOf(config.not_in_nav), folder),
      movedPages: new Map(moves.map(([from, to]) => [fold(join(folder, from)), join(folder, stringOf(to))])),
      extensions: [...extensions.keys()],
      snippetFolders: snippetPaths.map((path) =>
        // `!relative $config_dir` and `!relative $docs_dir` name these folders.
        files.pathOf(top, path.replace('$config_dir', '.').replace('$docs_dir', pathIn(top, folder))),
      ),
    },
  ];
}
