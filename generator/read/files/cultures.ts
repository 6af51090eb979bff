import { fold } from '../../core/model/names.ts';

const CULTURE = /^[a-z]{2}(-[a-z]{4})?(-([a-z]{2}|\d{3}))?$|^[a-z]{3}(-[a-z]{4})?-[a-z]{2}$|^zh-ch[st]$/i;

export const isCulture = (name: string): boolean => CULTURE.test(name);

const languageOf = (culture: string): string => culture.split('-')[0] as string;

/** How well help in one culture serves a reader who asked for another: the lower the better. Empty is unmarked help. */
export function cultureRank(offered: string, asked: string): number {
  const [has, wants] = [fold(offered), fold(asked)];
  const preferences = [
    has === wants,
    wants.startsWith(`${has}-`) && has.includes('-'),
    has === languageOf(wants),
    // Unmarked help is most often English, and PowerShell itself takes it before a sibling's.
    has !== '' && languageOf(has) === languageOf(wants) && languageOf(wants) !== 'en',
    has === '',
    has === 'en-us',
    has === 'en',
    languageOf(has) === 'en',
    true,
  ];
  return preferences.indexOf(true);
}
