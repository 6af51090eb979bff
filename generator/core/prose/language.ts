import type { Nodes } from 'mdast';

/** The language of some prose, as HTML's `lang` and `dir` take it. */
export interface Language {
  tag: string;
  isRightToLeft: boolean;
}

interface Script {
  letters: RegExp;
  /** The languages written in the script. The first is assumed where nothing is known. */
  languages: string[];
  isRightToLeft?: true;
  /** How many Latin letters say as much as one letter of the script. */
  weight?: number;
}

const SCRIPTS: Script[] = [
  { letters: /\p{sc=Arabic}/gu, languages: ['ar', 'fa', 'ur', 'ps', 'ckb', 'ug', 'sd'], isRightToLeft: true },
  { letters: /\p{sc=Hebrew}/gu, languages: ['he', 'yi'], isRightToLeft: true },
  { letters: /\p{sc=Thaana}/gu, languages: ['dv'], isRightToLeft: true },
  { letters: /[\p{sc=Hiragana}\p{sc=Katakana}]/gu, languages: ['ja'], weight: 6 },
  { letters: /\p{sc=Hangul}/gu, languages: ['ko'], weight: 3 },
  { letters: /\p{sc=Han}/gu, languages: ['zh', 'ja', 'ko', 'yue'], weight: 3 },
  { letters: /\p{sc=Thai}/gu, languages: ['th'] },
];
/** A quick test that spares most texts the counting of letters. It covers all of `SCRIPTS`. */
const MAY_HAVE_OTHER_SCRIPT = /[\u0590-\u0e7f\u3040-\ud7af]/;
const LATIN_LETTERS = /\p{sc=Latin}/gu;
/** The letters that Urdu has beyond Persian, and those that Persian has beyond Arabic. */
const URDU_LETTER = /[\u0679\u0688\u0691\u06ba\u06d2]/;
const PERSIAN_LETTER = /[\u067e\u0686\u0698\u06a9\u06af\u06cc]/;
// Prose about commands names many of them in Latin letters, so another script need not have the majority.
const LEAST_SHARE_OF_LATIN = 0.5;
/** The names that .NET has for Chinese, besides the standard ones. */
const DOTNET_CULTURES: Record<string, string> = { 'zh-chs': 'zh-Hans', 'zh-cht': 'zh-Hant' };

/** A culture as the `language` of an entry. Undefined for English, and for a name that is no language tag. */
export function languageOfCulture(culture: string | undefined): string | undefined {
  const name = culture?.toLowerCase().replaceAll('_', '-') ?? '';
  if (!/^[a-z]{2,3}(-|$)/.test(name) || /^en(-|$)/.test(name)) return undefined;
  try {
    return Intl.getCanonicalLocales(DOTNET_CULTURES[name] ?? name)[0];
  } catch {
    return undefined;
  }
}

const countOf = (letters: RegExp, text: string): number => text.length - text.replace(letters, '').length;

function likelyLanguage({ languages: [first = ''] }: Script, words: string): string {
  if (first !== 'ar') return first;
  if (URDU_LETTER.test(words)) return 'ur';
  return PERSIAN_LETTER.test(words) ? 'fa' : 'ar';
}

/**
 * The language of some words, or undefined for English. `stated` is what the entry says. Without it, only a script
 * that few languages share tells the language.
 */
export function languageOfWords(words: string, stated?: string): Language | undefined {
  const tag = languageOfCulture(stated);
  const ownScripts = SCRIPTS.filter(({ languages }) => languages.includes(tag?.split('-')[0] ?? ''));
  if (tag && ownScripts.length === 0) return { tag, isRightToLeft: false };
  // Help that is translated in part has passages without a letter of its language.
  if (!MAY_HAVE_OTHER_SCRIPT.test(words)) return undefined;
  const own = ownScripts.find(({ letters }) => countOf(letters, words) > 0);
  if (tag && own) return { tag, isRightToLeft: own.isRightToLeft === true };
  const least = countOf(LATIN_LETTERS, words) * LEAST_SHARE_OF_LATIN;
  const script = SCRIPTS.find(({ letters, weight = 1 }) => countOf(letters, words) * weight > least);
  return script && { tag: likelyLanguage(script, words), isRightToLeft: script.isRightToLeft === true };
}

/** The words of prose without its code, which says nothing of the language. */
export function wordsOutsideCode(nodes: Nodes[]): string {
  let words = '';
  for (const node of nodes) {
    if (node.type === 'text') words += node.value;
    else if ('children' in node) words += wordsOutsideCode(node.children);
  }
  return words;
}
