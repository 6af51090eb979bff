import { z } from 'zod';
import { flag, list, strings, text } from './fields.ts';

/** What a script says of itself in PSScriptInfo and `#Requires`, and what its code calls. */
export const scriptSchema = z.object({
  /** Below the folder that was given, with forward slashes. */
  folder: text,
  version: text,
  author: text,
  powerShellVersion: text,
  editions: strings,
  administrator: flag,
  requiredModules: list(z.object({ name: z.string(), version: text })),
  /** The commands that it calls, except its own functions. */
  calls: z.array(z.string()).optional(),
  /** The modules that it imports, or names in a call such as `Shop\Get-Order`. */
  modules: z.array(z.string()).optional(),
});

export type ScriptFacts = z.output<typeof scriptSchema>;

/** The commands and modules by which search finds a script. */
export const namesUsedBy = (script: ScriptFacts | undefined): string[] =>
  script ? [...(script.calls ?? []), ...(script.modules ?? []), ...script.requiredModules.map(({ name }) => name)] : [];
