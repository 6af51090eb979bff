import { hasWildcards } from '../../core/model/wildcard.ts';

// The manifest of a module that is not built yet holds tokens, which the build replaces.

const TOKEN = String.raw`#\{.*\}#?|\{\{.*\}\}|<[^#\r\n].*>|\$\w+\$|__\w+__|%\w+%|@\w+@`;
const WHOLE = new RegExp(`^(${TOKEN})$`);
const BARE = new RegExp(String.raw`^([ \t]*\w+[ \t]*=[ \t]*)(${TOKEN})[ \t]*(?=\r?$)`, 'gm');

export const isToken = (text: string): boolean => WHOLE.test(text);

/** A token that stands without quotes would hide the keys after it. */
export const withoutBareTokens = (text: string): string => text.replace(BARE, '$1$$BuildToken');

/** Whether an item of a list of exports names one command, and so is no pattern and no token. */
export const isExportedName = (text: string): boolean =>
  /^[\p{L}\d_][^\s<>{}[\]$#%@]*$/u.test(text) &&
  !hasWildcards(text) &&
  !isToken(text) &&
  !/^[A-Z_]{8,}$|^\w*ToExport$/.test(text);

/** As DefaultCommandPrefix puts it: before the noun. */
export const withPrefix = (name: string, prefix: string): string => name.replace(/^([^-]*-)?/, (verb) => verb + prefix);
