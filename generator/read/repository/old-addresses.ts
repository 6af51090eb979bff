import { posix } from 'node:path';
import { fold, sameName } from '../../core/model/names.ts';
import { decodeUrlPart } from '../../core/prose/help-links.ts';
import { oldSiteOf } from './documents.ts';
import type { ModuleSource } from './module-source.ts';
import type { RepositoryFiles } from './repository-files.ts';

const HELP_URL = /(?:\bHelpUri\s*[=:]|^online version:|\.LINK\s[\s#]{0,200})[ \t]*['"]?(https?:\/\/[^\s'"<>()]+)/gim;
// No site of the repository's can answer there.
const OTHERS_HOST =
  /(^|\.)(github\.com|githubusercontent\.com|gitlab\.com|microsoft\.com|azure\.com|powershellgallery\.com|readthedocs\.io|aka\.ms)$/i;
const PLAIN_PATH = /^(\w[\w.-]*\/)*$/;

export interface OldAddresses {
  /** The root that the site must have for them to be answered. */
  site: string;
  /** A value of `redirects`. */
  pattern: string;
  commands: number;
}

/** Undefined where the address belongs to another repository's site. */
function siteRootOf(url: URL, files: RepositoryFiles): string | undefined {
  const { name, address } = files.repository;
  const [, first = ''] = url.pathname.split('/');
  if (OTHERS_HOST.test(url.hostname)) return undefined;
  if (url.hostname.endsWith('.github.io')) {
    const owner = address && posix.basename(posix.dirname(address));
    if (owner && !sameName(url.hostname, `${owner}.github.io`)) return undefined;
    if (sameName(url.hostname, name)) return `${url.origin}/`;
    return sameName(first, name) ? `${url.origin}/${first}/` : undefined;
  }
  // Pages serves a repository at the root of a domain, or under its own name.
  const isUnderName = sameName(first, name) && URL.parse(oldSiteOf(files) ?? '')?.pathname !== '/';
  return `${url.origin}/${isUnderName ? `${first}/` : ''}`;
}

function patternOf(path: string, commands: Set<string>): { pattern: string; command: string } | undefined {
  const [, folders = '', command = '', ending = ''] = /^(.*\/|)([^/]+?)(\.html?|\/|)$/.exec(decodeUrlPart(path)) ?? [];
  if (!commands.has(fold(command)) || !PLAIN_PATH.test(folders)) return undefined;
  // Pages answers an address without an ending from the folder of that name.
  return {
    pattern: `${folders}{command${command === fold(command) ? ':lower' : ''}}${ending || '/'}`,
    command: fold(command),
  };
}

/** The patterns that the help URLs of the commands follow, the commonest first. */
export function oldAddressesOf(files: RepositoryFiles, modules: ModuleSource[], commandHelp: string[]): OldAddresses[] {
  const commands = new Set(modules.flatMap((module) => module.commands.map(fold)));
  const code = modules.flatMap(({ file, project }) => files.own(/\.(psm?1|cs)$/i, posix.dirname(project ?? file)));
  const roots = new Map<string, string | undefined>();
  const found = [...new Set([...code, ...commandHelp])]
    .flatMap((file) => [...files.text(file).matchAll(HELP_URL)])
    .flatMap(([, written = '']) => {
      const url = URL.parse(written);
      if (!url || url.search) return [];
      const start = url.origin + url.pathname.split('/', 2).join('/');
      if (!roots.has(start)) roots.set(start, siteRootOf(url, files));
      const site = roots.get(start);
      const match = site && patternOf((url.origin + url.pathname).slice(site.length), commands);
      return site && match ? { site, ...match } : [];
    });
  const groups = [...Map.groupBy(found, ({ pattern }) => pattern)].map(([pattern, same]) => ({
    site: same[0]?.site ?? '',
    pattern,
    commands: new Set(same.map(({ command }) => command)).size,
  }));
  const [first, ...others] = groups.sort((a, b) => b.commands - a.commands);
  // A site has one root. Patterns that differ only in letter case would be one file on Windows.
  const isNew = ({ pattern }: OldAddresses, at: number, all: OldAddresses[]): boolean =>
    all.findIndex((other) => sameName(other.pattern.replace(':lower', ''), pattern.replace(':lower', ''))) === at;
  return first
    ? [first, ...others.filter(({ site }) => new URL(site).host === new URL(first.site).host)].filter(isNew)
    : [];
}
