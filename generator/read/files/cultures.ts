import { fold } from '../../core/model/names.ts';

/** `en`, `en-US`, `zh-Hans-CN`, `es-419`, `fil-PH`, `zh-CHS`. Three letters alone, such as `bin`, are not a culture. */
const CULTURE = /^[a-z]{2}(-[a-z]{4})?(-([a-z]{2}|\d{3}))?$|^[a-z]{3}(-[a-z]{4})?-[a-z]{2}$|^zh-ch[st]$/i;

export const isCulture = (name: string): boolean => CULTURE.test(name);

const languageOf = (culture: string): string => culture.split('-')[0] as string;

/**
 * How well help in the culture `offered` serves a reader of the culture `asked`. A lower rank is better. For help that
 * states no culture, `offered` is empty.
 */
export function cultureRank(offered: string, asked: string): number {
  const help = fold(offered);
  const reader = fold(asked);
  const isExact = help === reader;
  const isParentWithScript = reader.startsWith(`${help}-`) && help.includes('-');
  const isLanguageAlone = help === languageOf(reader);
  // English is excepted: help without a culture is usually English, and PowerShell prefers it to another region's.
  const isOtherRegion = help !== '' && languageOf(help) === languageOf(reader) && languageOf(reader) !== 'en';
  const hasNoCulture = help === '';
  const englishFallbacks = [help === 'en-us', help === 'en', languageOf(help) === 'en'];
  const bestFirst = [isExact, isParentWithScript, isLanguageAlone, isOtherRegion, hasNoCulture, ...englishFallbacks];
  const rank = bestFirst.indexOf(true);
  return rank >= 0 ? rank : bestFirst.length;
}
