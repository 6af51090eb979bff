import { basename } from 'node:path';
import { fold, sameName } from '../../core/model/names.ts';
import { messageOf } from '../../core/model/problems.ts';
import type { Settings } from '../../core/model/settings.ts';
import type { TypeEntry } from '../../core/model/type-entry.ts';
import { capitalised, count, someOf } from '../../core/model/wording.ts';
import { namesIn } from '../files/module-files.ts';
import type { RawModule } from '../pwsh/raw-facts.ts';
import { WorkerLost } from '../pwsh/worker.ts';
import { isExportedName, withPrefix } from '../source/manifest-text.ts';
import type { Target } from './selection/selection.ts';

// What is missing from a module, why that is likely so, and what to do about it.

type Way = Settings['read'];

const EITHER = 'use --read either, which reads its functions from source';

// What PowerShell appends to a cause is advice for someone at its prompt, and .NET repeats itself.
const BOILERPLATE =
  / (Check the spelling of the name|Verify that a valid value|Load the module or remove|This member must exist|Error: "Version string|Error: "The input string)[\s\S]*/;

/** The cause of a failed import that reading from source has made up for. */
export const briefly = (cause: string): string => cause.replace(BOILERPLATE, '').replace(/(?<![.!?])$|\.{2}$/, '.');

/** For the terminal only: a reader of the site can do nothing about it. */
export function adviceOn(error: unknown, target: Target, read: Way): string {
  const message = messageOf(error);
  if (target.kind !== 'module' || message.includes('--pwsh powershell')) return '';
  if (read === 'source')
    return /only functions/.test(message) ? 'Build it if need be, and use --read import or --read either.' : '';
  const required = /required module '([^']+)'/i.exec(message)?.[1];
  const isCompiled = /\.dll$/i.test(target.file ?? '');
  const ways = [
    error instanceof WorkerLost && error.hung && 'raise --timeout if it is only slow',
    required
      ? `install ${basename(required)} (Install-Module)`
      : !(error instanceof WorkerLost) && !target.shipped && 'build the module first and give --module the result',
    read === 'import' && !isCompiled && EITHER,
  ].filter((way) => typeof way === 'string');
  const advice = ways.length > 0 ? `${capitalised(ways.join(', or '))}.` : '';
  return read === 'either' && !isCompiled ? `Its source shows no public function either. ${advice}`.trim() : advice;
}

/** Whether a module without commands is whole: it is there for its classes or DSC resources, and promises nothing else. */
export function offersOnlyTypes({ manifest }: RawModule, types: Pick<TypeEntry, 'form'>[]): boolean {
  const { functions, cmdlets } = manifest.exports;
  const hasPublicFolder = namesIn(manifest.base).some((name) => sameName(name, 'Public'));
  return functions.length + cmdlets.length === 0 && !hasPublicFolder && types.some(({ form }) => form !== 'named');
}

/** For a module that has no page but its own. */
export function whyEmpty(raw: RawModule, target: Target, read: Way): string {
  const { functions, cmdlets } = raw.manifest.exports;
  const listed = functions.length + cmdlets.length;
  if (read === 'source' || (read === 'either' && !target.shipped)) {
    const what =
      read === 'source'
        ? 'Its source shows no public function'
        : 'It exports no command, and its source shows no public function';
    return `${what}. Name them in the manifest's FunctionsToExport or keep them in a Public folder; if they are compiled or generated, build the module first and import the result.`;
  }
  const cause =
    listed > 0
      ? `Its manifest lists ${count(listed, 'command')} that its code did not define, so it is likely not built yet, or made for another platform.`
      : 'It is likely not built yet, or made for another platform, or its FunctionsToExport is empty.';
  return `It exports nothing. ${cause} Run its build step first and give --module the result, or ${EITHER}.`;
}

/** The names that the manifest exports, and that no command or alias has. */
export function unkeptPromises(raw: RawModule, read: Way): string | undefined {
  const { exports, prefix } = raw.manifest;
  const there = new Set(
    [...raw.commands.flatMap(({ name, ownName }) => [name, ownName]), ...raw.aliases.map(({ name }) => name)].map(fold),
  );
  const lacking = (names: string[]): string[] =>
    [...new Set(names)].filter(
      (name) => isExportedName(name) && !there.has(fold(name)) && !there.has(fold(withPrefix(name, prefix))),
    );
  const names = lacking([...exports.functions, ...exports.cmdlets, ...exports.aliases]);
  if (names.length === 0) return undefined;
  const listed = `Its manifest exports ${count(names.length, 'name')} that`;
  if (raw.fromSource === undefined) {
    const way = read === 'import' ? `Build the module first, or ${EITHER}, or take` : 'Build the module first, or take';
    return `${listed} the import did not define: ${someOf(names)}. ${way} them off the list.`;
  }
  return `${listed} its source does not define: ${someOf(names)}. If they are compiled or generated, build the module first and import the result; else take them off the list.`;
}
