import { posix, win32 } from 'node:path';
import type { ScriptFacts } from '../../../core/model/script.ts';
import type { RawCommand, RawManifest } from '../../pwsh/raw-facts.ts';

export function versionsAskedFor({ minimum, maximum, exact }: RawManifest['requiredModules'][number]): string {
  if (exact) return exact;
  if (minimum && maximum) return `${minimum} to ${maximum}`;
  return minimum ? `${minimum} or later` : maximum && `${maximum} or earlier`;
}

/** Undefined for a script that has nothing to tell. `file` is from the folder that was given. */
export function scriptFactsOf({ requires }: RawCommand, text: string, file: string): ScriptFacts | undefined {
  const info = /^\s*<#\s*PSScriptInfo(.*?)#>/ims.exec(text.slice(0, 50_000).replace(/\n\s*\n/g, '\n'))?.[1] ?? '';
  const stated = (keyword: string): string =>
    new RegExp(`^[ \\t]*\\.${keyword}\\s+([^.\\s].*)`, 'im').exec(info)?.[1]?.trim() ?? '';
  const facts = {
    folder: posix.dirname(file).replace(/^\.$/, ''),
    version: stated('VERSION'),
    author: stated('AUTHOR'),
    powerShellVersion: requires?.version ?? '',
    editions: requires?.editions ?? [],
    administrator: requires?.administrator ?? false,
    requiredModules: (requires?.modules ?? []).map((wanted) => ({
      // A module may be required by its path on the author's machine.
      name: win32.basename(wanted.name).replace(/\.ps[dm]1$/i, ''),
      version: versionsAskedFor(wanted),
    })),
  };
  return requires || info || facts.folder ? facts : undefined;
}
