import { dirname, join, posix } from 'node:path';
import type { CommandEntry, ModuleEntry } from '../../core/model/entry.ts';
import { isGeneralFolder, isInFolder } from '../../core/model/groups.ts';
import { compareNames, fold, sameName } from '../../core/model/names.ts';
import type { Warn } from '../../core/model/problems.ts';
import { listInput } from '../../system/inputs.ts';
import { readOrWarn } from '../files/text-file.ts';
import type { MarkdownFile } from '../markdown/document.ts';
import type { RawCommand } from '../pwsh/raw-facts.ts';

type Introductions = ModuleEntry['groupIntroductions'];

/** The folders that may stand for a group of commands: the path on disk, by the path that entries give. */
function groupFolders(rawCommands: RawCommand[], commands: CommandEntry[]): Map<string, string> {
  const names = new Set(commands.map(({ name }) => fold(name)));
  const folders = new Map<string, string>();
  for (const [index, { file, location }] of rawCommands.entries()) {
    let path = location?.file ?? file;
    const steps = commands[index]?.source?.file.split('/') ?? [];
    for (let depth = steps.length - 1; path && depth > 0; depth--) {
      path = dirname(path);
      const name = steps[depth - 1] as string;
      // The Markdown in a folder that is named for a command is that command's help.
      if (!isGeneralFolder(name) && !names.has(fold(name))) folders.set(steps.slice(0, depth).join('/'), path);
    }
  }
  return folders;
}

/** A symbolic link does not count, since it may lead to a file that is not meant to be published. */
function introductionFileIn(folder: string, names: string[]): string | undefined {
  const files = listInput(folder, true).filter((item) => item.isFile());
  const [found] = names.flatMap((wanted) => files.filter((file) => sameName(file.name, wanted)));
  return found && join(folder, found.name);
}

/** Reads the Markdown beside the source that introduces a folder's commands: `Orders/Orders.md` or `Orders/index.md`. */
export function readGroupIntroductions(
  rawCommands: RawCommand[],
  commands: CommandEntry[],
  open: (path: string) => MarkdownFile,
  warn: Warn,
): Introductions {
  // In a module's source, a README is for contributors. Beside scripts, it is for those who run them.
  const readme = commands.every(({ kind }) => kind === 'script') ? ['README.md'] : [];
  const introductions = [...groupFolders(rawCommands, commands)].flatMap(([source, folder]) => {
    const file = introductionFileIn(folder, [`${posix.basename(source)}.md`, 'index.md', ...readme]);
    const document = file ? readOrWarn(file, warn, () => open(file).document) : undefined;
    const description = document?.sourceOf(document.nodes);
    return description ? { source, description } : [];
  });
  return introductions.length > 0 ? introductions.sort((a, b) => compareNames(a.source, b.source)) : undefined;
}

/** The introductions of folders that still have a command, once the excluded commands are gone. */
export function introductionsInUse({ groupIntroductions }: ModuleEntry, commands: CommandEntry[]): Introductions {
  const used = groupIntroductions?.filter(({ source }) =>
    commands.some((entry) => isInFolder(entry.source?.file, source)),
  );
  return used?.length ? used : undefined;
}
