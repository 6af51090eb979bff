import { basename, join } from 'node:path';
import type { DocumentedModule } from '../../core/model/layout.ts';
import { fold, sameName } from '../../core/model/names.ts';
import { slugOf } from '../../core/model/urls.ts';
import { readNamedFile, refuseLinkToOutside } from '../../system/file-tree.ts';
import { mamlOf, topicTextOf } from '../maml/maml-file.ts';
import { commandMarkdownOf, type ExportContext, modulePageOf, topicMarkdownOf } from './platyps.ts';

export const EXPORT_FORMATS = ['maml', 'markdown'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

const LARGEST_PICTURE_MB = 10;

export interface HelpFiles {
  /** The folder, relative to the export's folder. It holds no files of another module, format or culture. */
  folder: string;
  /** The contents of each file, by file name. */
  files: Map<string, string | Buffer>;
}

/** Get-Help and PlatyPS look for files by the exact name, so a name is only changed if it is not a valid file name. */
function fileNameOf(name: string): string {
  const plain = name.replace(/[^\p{ASCII}]/gu, (letter) => (/[\p{L}\p{N}]/u.test(letter) ? 'x' : letter));
  return slugOf(plain) === fold(plain) ? name : slugOf(name);
}

const linkPart = (name: string): string =>
  encodeURIComponent(fileNameOf(name)).replaceAll('(', '%28').replaceAll(')', '%29');

export function helpFilesOf(
  { entry, commands, topics }: DocumentedModule,
  format: ExportFormat,
  culture: string,
  content: string,
): HelpFiles {
  const module = fileNameOf(entry.name);
  const helpFile = `${module}-help.xml`;
  const entries = commands.map((page) => page.entry);
  const files = new Map<string, string | Buffer>();
  const taken = new Set<string>();
  function add(name: string, extension: string, text: string): void {
    let file = fileNameOf(name) + extension;
    for (let number = 2; taken.has(fold(file)); number++) file = `${fileNameOf(name)}~${number}${extension}`;
    taken.add(fold(file));
    files.set(file, text);
  }

  if (format === 'maml') {
    if (entries.length > 0) files.set(helpFile, mamlOf(entries));
    for (const { entry: topic } of topics) add(topic.name, '.help.txt', topicTextOf(topic));
    return { folder: `${module}/${culture}`, files };
  }
  const linkTo: ExportContext['linkTo'] = (name, targetModule) =>
    `${targetModule && !sameName(targetModule, entry.name) ? `../${linkPart(targetModule)}/` : ''}${linkPart(name)}.md`;
  function copyPicture(path: string): string {
    refuseLinkToOutside('The picture', join(content, path));
    files.set(basename(path), readNamedFile('The picture', join(content, path), LARGEST_PICTURE_MB));
    return basename(path);
  }
  const context = { culture, helpFile, linkTo, copyPicture };
  for (const command of entries) add(command.name, '.md', commandMarkdownOf(command, context));
  for (const { entry: topic } of topics) add(topic.name, '.md', topicMarkdownOf(topic, context));
  if (files.size > 0) add(entry.name, '.md', modulePageOf(entry, entries, context));
  return { folder: module, files };
}
