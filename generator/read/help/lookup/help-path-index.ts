import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { compareNames, fold, isCommandLike } from '../../../core/model/names.ts';
import { isOwnOutput, statOf } from '../../../system/file-tree.ts';
import { realPath } from '../../../system/paths.ts';
import { cultureRank, isCulture } from '../../files/cultures.ts';
import { readHelpText } from '../../files/help-file.ts';
import { splitFrontMatter } from '../../markdown/document.ts';
import { TOPIC_FILE, topicNameOf } from '../topics/topics.ts';

export interface IndexedFile {
  kind: 'command' | 'module' | 'topic' | 'maml';
  path: string;
  /** Folded: the command, module or topic that it is about, or a MAML file's own name. */
  name: string;
  /** Of a command's file: its first heading. */
  title?: string;
  /** It has a section of help, but is named and headed as an article: help only if a command has its name. */
  mayBeArticle?: boolean;
  /** As its front matter states it. */
  module: string;
  /** The folders from the --help-path down to the file, that one included. */
  folders: string[];
  rank: number;
}

function* filesBelow(folders: string[], visited: Set<string>): Generator<[path: string, folders: string[]]> {
  const folder = folders.at(-1) as string;
  // Links can make a circle.
  if (visited.has(realPath(folder))) return;
  visited.add(realPath(folder));
  let names: string[];
  try {
    names = readdirSync(folder);
  } catch {
    return;
  }
  for (const name of names.sort(compareNames)) {
    if (name.startsWith('.') || name === 'node_modules') continue;
    const path = join(folder, name);
    const stats = statOf(path);
    if (stats?.isDirectory() && !isOwnOutput(path)) yield* filesBelow([...folders, path], visited);
    else if (stats?.isFile()) yield [path, folders];
  }
}

type Identity = Pick<IndexedFile, 'kind' | 'name' | 'title' | 'mayBeArticle' | 'module'> & { locale?: string };

function identifyMarkdown(path: string): Identity | undefined {
  const stem = fold(topicNameOf(path));
  const isTopic = TOPIC_FILE.test(basename(path));
  let text: string;
  try {
    text = readHelpText(path);
  } catch {
    // The module that it is named for will read it again, and warn.
    return { kind: isTopic ? 'topic' : 'command', name: stem, module: '' };
  }
  const { fields, body } = splitFrontMatter(text);
  const stated = { module: fields.get('module name') ?? '', locale: fields.get('locale') };
  if (isTopic) return { kind: 'topic', name: stem, ...stated };
  const hasSections = /^ {0,3}##[ \t]+(synopsis|syntax)\b/im.test(body);
  const heading = /^#[ \t]+(.{1,200})$/m.exec(body.slice(0, 2000))?.[1]?.replace(/[\\`]/g, '').trim() ?? '';
  const headedModule = /^##[ \t]+description\b/im.test(body) ? /^(\S+) module$/i.exec(heading)?.[1] : undefined;
  const isNamedSo = stem === fold(stated.module) || headedModule !== undefined;
  if (fields.has('module guid') || fields.get('document type') === 'module' || (isNamedSo && !hasSections)) {
    return { kind: 'module', name: fold(stated.module || (headedModule ?? stem)), ...stated };
  }
  if (!hasSections && !fields.has('external help file')) return undefined;
  const isDeclared = fields.has('external help file') || stated.module !== '' || isCommandLike(topicNameOf(path));
  const mayBeArticle = !isDeclared && /\s/.test(heading);
  return { kind: 'command', name: stem, title: /^\S+$/.test(heading) ? heading : undefined, mayBeArticle, ...stated };
}

function identify(path: string): Identity | undefined {
  const name = fold(basename(path));
  if (/\.(md|markdown)$/.test(name)) return identifyMarkdown(path);
  if (TOPIC_FILE.test(name)) return { kind: 'topic', name: topicNameOf(name), module: '' };
  return /\.(xml|maml)$/.test(name) && !name.endsWith('helpinfo.xml') ? { kind: 'maml', name, module: '' } : undefined;
}

/** The help files below some folders: the best culture first, and then in the order of the folders. */
export function indexHelpPaths(roots: string[], culture: string): IndexedFile[] {
  const visited = new Set<string>();
  const files = roots.flatMap((root) =>
    [...filesBelow([root], visited)].flatMap(([path, folders]) => {
      const identity = identify(path);
      if (!identity) return [];
      // A translator may copy a file and forget its Locale, so the folder comes first.
      const offered = folders.map((folder) => basename(folder)).findLast(isCulture) ?? identity.locale ?? '';
      return { ...identity, path, folders, rank: cultureRank(offered, culture) };
    }),
  );
  return files.sort((a, b) => a.rank - b.rank);
}
