import { posix, win32 } from 'node:path';
import type { ScriptFacts } from '../../../core/model/script.ts';
import type { RawCommand, RawManifest } from '../../pwsh/raw-facts.ts';

// The comment that New-ScriptFileInfo writes: `<#PSScriptInfo .VERSION 1.0 … #>`.
const SCRIPT_INFO = /^\s*<#\s*PSScriptInfo(.*?)#>/ims;
const SEARCHED_CHARACTERS = 50_000;

export function versionRangeOf({ minimum, maximum, exact }: RawManifest['requiredModules'][number]): string {
  if (exact) return exact;
  if (minimum && maximum) return `${minimum} to ${maximum}`;
  if (minimum) return `${minimum} or later`;
  return maximum && `${maximum} or earlier`;
}

/**
 * A script's folder, `#Requires` and PSScriptInfo; undefined if it has none. `file` is relative to the `--script`
 * folder.
 */
export function scriptFactsOf({ requires }: RawCommand, text: string, file: string): ScriptFacts | undefined {
  const head = text.slice(0, SEARCHED_CHARACTERS).replace(/\n\s*\n/g, '\n');
  const info = SCRIPT_INFO.exec(head)?.[1] ?? '';
  const infoField = (keyword: string): string =>
    new RegExp(`^[ \\t]*\\.${keyword}\\s+([^.\\s].*)`, 'im').exec(info)?.[1]?.trim() ?? '';
  const facts = {
    folder: posix.dirname(file).replace(/^\.$/, ''),
    version: infoField('VERSION'),
    author: infoField('AUTHOR'),
    powerShellVersion: requires?.version ?? '',
    editions: requires?.editions ?? [],
    administrator: requires?.administrator ?? false,
    requiredModules: (requires?.modules ?? []).map((required) => ({
      // A module may be required by its path on the author's machine.
      name: win32.basename(required.name).replace(/\.ps[dm]1$/i, ''),
      version: versionRangeOf(required),
    })),
  };
  return requires || info || facts.folder ? facts : undefined;
}
