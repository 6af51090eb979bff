import { z } from 'zod';
import { flag, list, strings, text } from './fields.ts';

/** What a script says of itself in PSScriptInfo and `#Requires`. */
export const scriptSchema = z.object({
  /** Below the folder that was given, with forward slashes. */
  folder: text,
  version: text,
  author: text,
  powerShellVersion: text,
  editions: strings,
  administrator: flag,
  requiredModules: list(z.object({ name: z.string(), version: text })),
});

export type ScriptFacts = z.output<typeof scriptSchema>;
