import type { Entry, ModuleEntry } from './entry.ts';
import { isCommand } from './names.ts';

const FIRST_SENTENCE = /^\p{L}(?:(?!\n\s*(?:\n|[-*+|#>]|```))[\s\S]){0,200}?(?:[.!?](?=\s+\p{Lu})|(?=\n\s*\n|$))/u;

/** What lists say of an entry, in the format of its help: the synopsis, or else how a command's description starts. */
export const gistOf = (entry: Exclude<Entry, ModuleEntry>): string =>
  entry.synopsis || (isCommand(entry) && FIRST_SENTENCE.exec(entry.body.trim())?.[0]) || '';
