import { fold } from '../model/names.ts';
import { withoutComments } from './lexer.ts';

// How keywords, names of commands and definitions of functions look in text.

// At the start of a statement these words are keywords, even when a function has the same name.
const KEYWORDS = new Set(
  `assembly base begin break catch class clean command configuration continue data default define do dynamicparam else
  elseif end enum exit filter finally for foreach from function hidden if in inlinescript interface module namespace
  parallel param private process public return sequence static switch throw trap try type until using var while
  workflow`.split(/\s+/),
);

export const isKeyword = (word: string): boolean => KEYWORDS.has(word.toLowerCase());

/** An optional `Module.Name\` before a command's name. */
const MODULE_QUALIFIER = String.raw`(?:[\w.]+\\)?`;
const VERB = String.raw`\p{L}+`;
const NOUN_CHARACTER = String.raw`\p{L}\p{N}_`;

/** The source of a pattern for the start of `Get-Item`. The capital tells it from a word such as `read-only`. */
export const VERB_NOUN_START = String.raw`${VERB}-\p{Lu}`;

const STARTS_WITH_VERB_NOUN = new RegExp(`^${MODULE_QUALIFIER}${VERB_NOUN_START}`, 'u');
const STARTS_WITH_COMMON_VERB = new RegExp(
  String.raw`^${MODULE_QUALIFIER}([Gg]et|[Ss]et|[Nn]ew|[Aa]dd|[Rr]emove|[Ii]nvoke|[Ii]mport|[Ee]xport|[Tt]est|[Ww]rite)-\p{L}`,
  'u',
);
const WHOLE_VERB_NOUN = new RegExp(`^${MODULE_QUALIFIER}${VERB}-[${NOUN_CHARACTER}-]+$`, 'u');
const VERB_NOUN_IN_TEXT = new RegExp(
  String.raw`(?<![${NOUN_CHARACTER}$/.@-])${VERB}(?:-[${NOUN_CHARACTER}]+)+(?![${NOUN_CHARACTER}\\/-]|\.\w)`,
  'gu',
);

/** True for `Get-Item -Path a` and `Module\Get-Item`, and false for `read-only`. */
export const startsWithVerbNoun = (text: string): boolean => STARTS_WITH_VERB_NOUN.test(text);

/** True for `get-item`: after a common verb, the noun needs no capital. */
export const startsWithCommonVerb = (text: string): boolean => STARTS_WITH_COMMON_VERB.test(text);

/** Whether the whole word has the form Verb-Noun, in any letter case. */
export const isVerbNoun = (word: string): boolean => WHOLE_VERB_NOUN.test(word);

/** The words of the form Verb-Noun, in any letter case, except in paths, file names and variables. */
export const verbNounsIn = (text: string): string[] => text.match(VERB_NOUN_IN_TEXT) ?? [];

/** `function global:Get-Thing {` or `filter Skip-Empty($Text)`. It captures the name without its scope. */
const FUNCTION_DEFINITION = /(?<![\w$-])(?:function|filter)\s+(?:\w+:)?([^\s({]+)(?=\s*[({])/gi;

export interface FunctionDefinition {
  name: string;
  /** The offset of the keyword. */
  start: number;
  /** Nothing precedes the keyword on its line, not even indentation, so the function is hardly a nested one. */
  startsLine: boolean;
}

/** Definitions in comments are left out. Definitions in strings count, since code can run a string. */
export function functionDefinitionsIn(code: string): FunctionDefinition[] {
  return Array.from(withoutComments(code).matchAll(FUNCTION_DEFINITION), ({ 1: name = '', index: start }) => ({
    name,
    start,
    startsLine: start === 0 || /[\r\n]/.test(code.charAt(start - 1)),
  }));
}

/** The names of the functions that the code defines, folded. */
export const functionsDefinedIn = (code: string): string[] => functionDefinitionsIn(code).map(({ name }) => fold(name));
