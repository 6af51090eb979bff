import { typeDocsUrl } from '../model/dotnet-docs.ts';
import { fold, verbAndNoun } from '../model/names.ts';
import { typeKey } from '../model/type-notes.ts';
import type { Binding, Feed } from './pipeline-binder.ts';
import { takesAnything } from './pipeline-conversion.ts';
import type { CommandRef, Piped } from './pipeline-types.ts';
import { isCatchAll } from './pipeline-types.ts';

// Much that binds is of no use. These rules say what a person might want, and how much.

// Objects of every kind have such properties, and they mean something else for each.
const BARE = new Set(
  `name id value type path description version scope state status command instanceid guid key count length size index
  option options credential force source target message text title module data date mode user group psprovider psdrive
  parent root url uri tag tags location filter enabled displayname kind body content comment`.split(/\s+/),
);

const verbOf = (name: string): string => fold(verbAndNoun(name).verb);
const wordsIn = (name: string): string[] =>
  (name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+/gu) ?? [name]).map((word) => fold(word).replace(/(?<=[^s])s$/, ''));
const nounWords = (name: string): string[] => wordsIn(verbAndNoun(name).noun);

/** It is run for what it gives. */
export const isSource = (name: string): boolean => /^(get|find|search|resolve|read|select|)$/.test(verbOf(name));

/** The same for nouns that may be related: Item and ChildItem. */
export const familyOf = (name: string): string => nounWords(name).at(-1) ?? '';

/** 2 for one noun, 1 when one is a kind of the other. */
function kinship(a: string, b: string): number {
  const [first, second] = [a, b].map((name) => ` ${nounWords(name).join(' ')}`) as [string, string];
  return first === second ? 2 : +(first.endsWith(second) || second.endsWith(first));
}

/** Whether the second verb is a usual step after the first, when both act on one thing. */
function follows(from: string, to: string): boolean {
  const [first, second] = [verbOf(from), verbOf(to)];
  if (isSource(from)) return true;
  if (/^(remove|clear|unregister|uninstall|export|reset|close|disconnect)$/.test(first)) return false;
  if (/^(stop|wait|disable)$/.test(first)) return /^(wait|receive|remove)$/.test(second) && first !== second;
  return !/^(get|find|remove|clear|unregister|uninstall|stop)$/.test(second) && first !== second;
}

export interface Pairing {
  from: CommandRef;
  to: CommandRef;
  piped: Piped;
  binding: Binding;
}

/** How specific the match is, or 0 if it is an accident. */
function specificity({ from, to, piped, binding: { feeds } }: Pairing, kin: number): number {
  const isLocal = from.module === to.module;
  const whole = feeds.find(({ property }) => !property);
  if (whole && !isCatchAll(whole.inlet.type)) {
    // Classes of two modules may share a name.
    if (!isLocal && !whole.inlet.type.includes('.')) return 0;
    if (whole.fit === 'exact') return typeKey(whole.inlet.type) === piped.keys[0] ? 8 : 7;
    return kin;
  }
  const named = feeds.filter(({ property }) => property);
  const [verb, family] = [verbOf(to.name), familyOf(from.name)];
  if (named.some(({ property }) => property === 'PSPath')) {
    if (whole || named.some(({ property = '' }) => BARE.has(fold(property)))) return 0;
    // Get-FileHash for a FileInfo.
    const isAboutIt = nounWords(to.name)[0] === wordsIn(piped.name.replace(/.*\./, ''))[0];
    return isAboutIt ? 7 : kin || (isSource(from.name) && family !== 'property') ? 4 : 0;
  }
  if (
    kin &&
    verb !== 'new' &&
    !(isSource(to.name) && !/^(get|find)$/.test(verbOf(from.name))) &&
    !(kin === 2 && verb === 'get')
  ) {
    if (named.length > 0) return named.some(({ fit }) => fit === 'perhaps') ? 3 : 5;
    // A module whose objects are only labelled often takes them as any object.
    return isLocal &&
      whole &&
      takesAnything(whole.inlet) &&
      (!typeDocsUrl(piped.name) || /object$/.test(piped.keys[0] as string))
      ? 3
      : 0;
  }
  if (kin === 2 || whole || !isLocal || named.some(({ fit }) => fit === 'perhaps')) return 0;
  const namesIt = ({ property = '', inlet }: Feed): boolean => wordsIn(`${property} ${inlet.name}`).includes(family);
  if (named.some((feed) => BARE.has(fold(feed.property as string)) && !namesIt(feed))) return 0;
  if (named.some(namesIt)) return 5;
  // The object names another thing, such as its repository. Changing that thing is rarely meant.
  const isNeeded = named.some(({ inlet }) => inlet.mandatory);
  return isNeeded && isSource(from.name) && !/^(remove|clear|unregister|uninstall)$/.test(verb) ? 1 : 0;
}

/** The higher, the sooner a pipeline is suggested; 0 for one that is not. */
export function worthOf(pairing: Pairing): number {
  const { from, to, binding } = pairing;
  const kin = kinship(from.name, to.name);
  const specific = specificity(pairing, kin);
  if (!specific || (kin && !follows(from.name, to.name))) return 0;
  const isLocal = from.module === to.module;
  return 2 * specific + 3 * kin + 2 * +isLocal + 2 * +isSource(from.name) - Math.min(binding.given.length, 1);
}
