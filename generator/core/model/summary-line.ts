import type { Entry, ModuleEntry } from './entry.ts';
import { isCommand } from './names.ts';

// Up to 200 characters that start with a letter and end a sentence or a paragraph: "Gets a parcel." in "Gets a parcel.
// Use it to…". The match fails if a list, table, heading, quotation or code fence begins first.
const FIRST_SENTENCE = /^\p{L}(?:(?!\n\s*(?:\n|[-*+|#>]|```))[\s\S]){0,200}?(?:[.!?](?=\s+\p{Lu})|(?=\n\s*\n|$))/u;

/** An entry's line in lists, in the format of its help: the synopsis, or else the first sentence of a description. */
export const summaryLineOf = (entry: Exclude<Entry, ModuleEntry>): string =>
  entry.synopsis || (isCommand(entry) && FIRST_SENTENCE.exec(entry.body.trim())?.[0]) || '';
