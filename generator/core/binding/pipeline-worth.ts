import { typeDocsUrl } from '../model/dotnet-docs.ts';
import { fold, verbAndNoun } from '../model/names.ts';
import { typeKey, withoutNamespace } from '../model/type-notes.ts';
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

const ENDS = /^(remove|clear|unregister|uninstall|export|reset|close|disconnect)$/;
const SETS = /^(set|push|pop)$/;
const UNDOES = /^(remove|clear|unregister|uninstall|stop|disable)$/;

/** How usual the second command is as the step after the first. */
function orderOf({ from, to }: Pairing, kin: number): 'usual' | 'unlikely' | 'senseless' {
  const [first, second] = [verbOf(from.name), verbOf(to.name)];
  if (isSource(from.name)) return first === 'find' && second === 'uninstall' ? 'unlikely' : 'usual';
  if (ENDS.test(first)) return 'senseless';
  // What was just set is not set or fetched again.
  if (kin === 2 && SETS.test(first) && (SETS.test(second) || second === 'get')) return 'senseless';
  if (/^(stop|wait|disable)$/.test(first))
    return /^(wait|receive|remove|enable|start)$/.test(second) && first !== second ? 'usual' : 'senseless';
  return UNDOES.test(second) || (kin && (isSource(to.name) || first === second)) ? 'unlikely' : 'usual';
}

export interface Pairing {
  from: CommandRef;
  to: CommandRef;
  piped: Piped;
  binding: Binding;
}

/** The worth of a pipeline that is shown only for want of better ones. */
export const SLIGHT = 1;

// Each command means something else by these.
const PLAIN_VALUE = /^(datetime|timespan|type|collections\.hashtable)$/;

function ofTypedObject({ from, to, piped }: Pairing, { inlet, fit }: Feed, kin: number): number {
  // Classes of two modules may share a name.
  if (from.module !== to.module && !inlet.type.includes('.')) return 0;
  if (fit !== 'exact') return kin && 3;
  const wanted = typeKey(inlet.type);
  const isAboutIt = kin > 0 || (isSource(from.name) && wanted.includes(familyOf(from.name)));
  if (PLAIN_VALUE.test(wanted) && !isAboutIt) return 0;
  return wanted === piped.keys[0] ? 8 : 7;
}

/** A file binds by its PSPath, or as the text of its path. */
const isPathOfFile = ({ property, inlet }: Feed, { keys }: Piped): boolean =>
  property === 'PSPath' ||
  (!property && inlet.type === 'System.String' && /path$/i.test(inlet.name) && keys.includes('io.filesysteminfo'));

function ofFile({ from, to, piped, binding: { feeds } }: Pairing, kin: number): number {
  if (feeds.some((feed) => !isPathOfFile(feed, piped) && (!feed.property || BARE.has(fold(feed.property))))) return 0;
  if (familyOf(from.name) === 'property') return 0;
  // What is found may be anything; what was just made is seldom read at once.
  if (!isSource(from.name)) return kin === 2 ? 4 : 0;
  // Get-FileHash for a FileInfo.
  return nounWords(to.name)[0] === wordsIn(withoutNamespace(piped.name))[0] ? 7 : 4;
}

function amongKin({ from, to, piped, binding: { feeds } }: Pairing, kin: number): number {
  const [verb, isLocal] = [verbOf(to.name), from.module === to.module];
  // Nobody makes, or fetches, what they have in hand.
  if (verb === 'new' || (kin === 2 && verb === 'get') || !(isLocal || isSource(from.name))) return 0;
  const isShipped = typeDocsUrl(piped.name) !== undefined && !/object$/.test(piped.keys[0] as string);
  const named = feeds.filter(({ property }) => property);
  // A module whose objects are only labelled often takes them as any object.
  if (named.length === 0)
    return !isShipped && isLocal && isSource(from.name) && feeds.some(({ inlet }) => takesAnything(inlet)) ? 3 : 0;
  // Set-Variable would take the variable itself for its value.
  if (isShipped && named.length < feeds.length) return 0;
  // The Name of the file that Compress-Module gives is not that of a module.
  const isOther = isShipped && !wordsIn(withoutNamespace(piped.name)).includes(familyOf(from.name));
  return isOther && named.some(({ property = '' }) => /^(name|id)$/i.test(property)) ? 0 : 5;
}

function amongStrangers({ from, to, binding: { feeds } }: Pairing): number {
  if (from.module !== to.module || feeds.some(({ property }) => !property)) return 0;
  const namesIt = ({ property = '', inlet }: Feed): boolean =>
    wordsIn(`${property} ${inlet.name}`).includes(familyOf(from.name));
  if (feeds.some((feed) => BARE.has(fold(feed.property as string)) && !namesIt(feed))) return 0;
  if (feeds.some(namesIt)) return 5;
  if (!isSource(from.name)) return 0;
  // What is found elsewhere is there to be fetched.
  if (verbOf(from.name) === 'find' && !/^(install|save)$/.test(verbOf(to.name))) return 0;
  // The object names another thing, such as its repository. Doing away with that is rarely meant.
  if (UNDOES.test(verbOf(to.name))) return nounWords(from.name).includes(familyOf(to.name)) ? SLIGHT : 0;
  if (feeds.some(({ inlet }) => inlet.mandatory)) return 2;
  return verbOf(to.name) === 'new' ? 0 : SLIGHT;
}

/** How specific the match is, or 0 if it is an accident. */
function specificity(pairing: Pairing, kin: number): number {
  const { feeds } = pairing.binding;
  if (feeds.some(({ fit }) => fit === 'perhaps')) return 0;
  const typed = feeds.find(({ property, inlet }) => !property && !isCatchAll(inlet.type));
  if (typed) return ofTypedObject(pairing, typed, kin);
  if (feeds.some((feed) => isPathOfFile(feed, pairing.piped))) return ofFile(pairing, kin);
  return kin ? amongKin(pairing, kin) : amongStrangers(pairing);
}

/** The higher, the sooner a pipeline is suggested; 0 for one that is not. */
export function worthOf(pairing: Pairing): number {
  const { from, to, binding } = pairing;
  const kin = kinship(from.name, to.name);
  const [specific, order] = [specificity(pairing, kin), orderOf(pairing, kin)];
  if (!specific || order === 'senseless') return 0;
  if (order === 'unlikely' || specific === SLIGHT) return order === 'usual' || specific > 5 ? SLIGHT : 0;
  return (
    2 * specific + 3 * kin + 2 * +(from.module === to.module) + 2 * +isSource(from.name) - +(binding.given.length > 0)
  );
}
