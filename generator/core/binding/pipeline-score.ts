import { typeDocsUrl } from '../model/dotnet-docs.ts';
import { fold, verbAndNoun } from '../model/names.ts';
import { typeKey, withoutNamespace } from '../model/type-notes.ts';
import type { Binding, BoundInput } from './pipeline-binder.ts';
import { takesAnything } from './pipeline-conversion.ts';
import type { CommandRef, PipedObject } from './pipeline-types.ts';
import { isCatchAll } from './pipeline-types.ts';

// Many pipelines bind but are of no use. These rules score how likely a person is to want one.

/** How specific the match between an object and a parameter is. 0 stands for a coincidence. */
const SPECIFICITY = {
  ownType: 8,
  baseType: 7,
  fileNamedByNoun: 7,
  namedProperty: 5,
  file: 4,
  convertedOrUntyped: 3,
  mandatoryProperty: 2,
} as const;

const SAME_NOUN = 2;
const RELATED_NOUN = 1;

// The words of a name in Pascal case: `PS` and `Drive` in `PSDrive`.
const PASCAL_CASE_WORD = /\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+/gu;
const PLURAL_ENDING = /(?<=[^s])s$/;

// Objects of every kind have these properties, with a different meaning for each kind.
const GENERIC_PROPERTIES = new Set(
  `name id value type path description version scope state status command instanceid guid key count length size index
  option options credential force source target message text title module data date mode user group psprovider psdrive
  parent root url uri tag tags location filter enabled displayname kind body content comment`.split(/\s+/),
);

const verbOf = (name: string): string => fold(verbAndNoun(name).verb);
const wordsIn = (name: string): string[] =>
  (name.match(PASCAL_CASE_WORD) ?? [name]).map((word) => fold(word).replace(PLURAL_ENDING, ''));
const nounWords = (name: string): string[] => wordsIn(verbAndNoun(name).noun);

/** Whether the command is run for its output, as Get-Item is. A command without a verb counts too. */
export const isDataSource = (name: string): boolean => /^(get|find|search|resolve|read|select|)$/.test(verbOf(name));

/** Nouns that end in the same word may be related, as Item and ChildItem are. */
export const lastNounWord = (name: string): string => nounWords(name).at(-1) ?? '';

/** SAME_NOUN, RELATED_NOUN if one noun ends with the words of the other, or else 0. */
function nounRelation(a: string, b: string): number {
  const [first, second] = [a, b].map((name) => ` ${nounWords(name).join(' ')}`) as [string, string];
  if (first === second) return SAME_NOUN;
  return first.endsWith(second) || second.endsWith(first) ? RELATED_NOUN : 0;
}

// A command with one of these verbs normally ends a pipeline.
const FINAL_VERB = /^(remove|clear|unregister|uninstall|export|reset|close|disconnect)$/;
const SETTING_VERB = /^(set|push|pop)$/;
const UNDOING_VERB = /^(remove|clear|unregister|uninstall|stop|disable)$/;

/** How usual the second command is as the step after the first. */
function judgeOrder({ from, to }: Pipeline, relation: number): 'usual' | 'unlikely' | 'senseless' {
  const [first, second] = [verbOf(from.name), verbOf(to.name)];
  if (isDataSource(from.name)) return first === 'find' && second === 'uninstall' ? 'unlikely' : 'usual';
  if (FINAL_VERB.test(first)) return 'senseless';
  // Nobody sets an object and then sets or fetches the same object again.
  if (relation === SAME_NOUN && SETTING_VERB.test(first) && (SETTING_VERB.test(second) || second === 'get'))
    return 'senseless';
  if (/^(stop|wait|disable)$/.test(first))
    return /^(wait|receive|remove|enable|start)$/.test(second) && first !== second ? 'usual' : 'senseless';
  return UNDOING_VERB.test(second) || (relation && (isDataSource(to.name) || first === second)) ? 'unlikely' : 'usual';
}

export interface Pipeline {
  from: CommandRef;
  to: CommandRef;
  piped: PipedObject;
  binding: Binding;
}

/** The score of a pipeline that is shown only when there are too few better ones. */
export const WEAK_SCORE = 1;

// These types are so general that each command uses them for something different.
const PLAIN_VALUE = /^(datetime|timespan|type|collections\.hashtable)$/;

function scoreTypedObject(
  { from, to, piped }: Pipeline,
  { target: parameter, fit }: BoundInput,
  relation: number,
): number {
  // Classes of two modules may share a name.
  if (from.module !== to.module && !parameter.type.includes('.')) return 0;
  if (fit !== 'exact') return relation ? SPECIFICITY.convertedOrUntyped : 0;
  const wanted = typeKey(parameter.type);
  const isAboutType = relation > 0 || (isDataSource(from.name) && wanted.includes(lastNounWord(from.name)));
  if (PLAIN_VALUE.test(wanted) && !isAboutType) return 0;
  return wanted === piped.keys[0] ? SPECIFICITY.ownType : SPECIFICITY.baseType;
}

/** A file binds by its PSPath, or as the text of its path. */
const isPathOfFile = ({ property, target: parameter }: BoundInput, { keys }: PipedObject): boolean =>
  property === 'PSPath' ||
  (!property &&
    parameter.type === 'System.String' &&
    /path$/i.test(parameter.name) &&
    keys.includes('io.filesysteminfo'));

function scoreFile({ from, to, piped, binding: { inputs: feeds } }: Pipeline, relation: number): number {
  if (
    feeds.some(
      (input) => !isPathOfFile(input, piped) && (!input.property || GENERIC_PROPERTIES.has(fold(input.property))),
    )
  )
    return 0;
  if (lastNounWord(from.name) === 'property') return 0;
  // A file that was looked up may go to any command; one that was just created seldom goes to another noun.
  if (!isDataSource(from.name)) return relation === SAME_NOUN ? SPECIFICITY.file : 0;
  // The noun of Get-FileHash starts as the type FileInfo does.
  const isNamedByNoun = nounWords(to.name)[0] === wordsIn(withoutNamespace(piped.name))[0];
  return isNamedByNoun ? SPECIFICITY.fileNamedByNoun : SPECIFICITY.file;
}

function scoreRelatedNouns({ from, to, piped, binding: { inputs: feeds } }: Pipeline, relation: number): number {
  const [verb, isSameModule] = [verbOf(to.name), from.module === to.module];
  // Nobody creates or fetches an object that they already have.
  if (verb === 'new' || (relation === SAME_NOUN && verb === 'get') || !(isSameModule || isDataSource(from.name)))
    return 0;
  const isFrameworkType = typeDocsUrl(piped.name) !== undefined && !/object$/.test(piped.keys[0] as string);
  const named = feeds.filter(({ property }) => property);
  // A module whose objects only carry a PSTypeName often declares its parameters as [object].
  if (named.length === 0) {
    const takesOwnObject =
      !isFrameworkType &&
      isSameModule &&
      isDataSource(from.name) &&
      feeds.some(({ target: parameter }) => takesAnything(parameter));
    return takesOwnObject ? SPECIFICITY.convertedOrUntyped : 0;
  }
  // Set-Variable would take the variable itself for its value.
  if (isFrameworkType && named.length < feeds.length) return 0;
  // The object may be a different thing from the noun: Compress-Module outputs a file, whose Name is no module's name.
  const isOtherThing = isFrameworkType && !wordsIn(withoutNamespace(piped.name)).includes(lastNounWord(from.name));
  return isOtherThing && named.some(({ property = '' }) => /^(name|id)$/i.test(property))
    ? 0
    : SPECIFICITY.namedProperty;
}

function scoreUnrelatedNouns({ from, to, binding: { inputs: feeds } }: Pipeline): number {
  if (from.module !== to.module || feeds.some(({ property }) => !property)) return 0;
  const namesNoun = ({ property = '', target: parameter }: BoundInput): boolean =>
    wordsIn(`${property} ${parameter.name}`).includes(lastNounWord(from.name));
  if (feeds.some((input) => GENERIC_PROPERTIES.has(fold(input.property as string)) && !namesNoun(input))) return 0;
  if (feeds.some(namesNoun)) return SPECIFICITY.namedProperty;
  if (!isDataSource(from.name)) return 0;
  // Find-* searches a remote source, so the next step is to install or save the result.
  if (verbOf(from.name) === 'find' && !/^(install|save)$/.test(verbOf(to.name))) return 0;
  // The property names another thing, such as the object's repository, which people rarely mean to remove.
  if (UNDOING_VERB.test(verbOf(to.name))) return nounWords(from.name).includes(lastNounWord(to.name)) ? WEAK_SCORE : 0;
  if (feeds.some(({ target: parameter }) => parameter.mandatory)) return SPECIFICITY.mandatoryProperty;
  return verbOf(to.name) === 'new' ? 0 : WEAK_SCORE;
}

/** How specific the match is: a value of SPECIFICITY, WEAK_SCORE, or 0 for a coincidence. */
function specificity(pipeline: Pipeline, relation: number): number {
  const { inputs: feeds } = pipeline.binding;
  if (feeds.some(({ fit }) => fit === 'perhaps')) return 0;
  const typed = feeds.find(({ property, target: parameter }) => !property && !isCatchAll(parameter.type));
  if (typed) return scoreTypedObject(pipeline, typed, relation);
  if (feeds.some((input) => isPathOfFile(input, pipeline.piped))) return scoreFile(pipeline, relation);
  return relation ? scoreRelatedNouns(pipeline, relation) : scoreUnrelatedNouns(pipeline);
}

/** Pipelines with a higher score are suggested first. A pipeline that scores 0 is not suggested. */
export function scorePipeline(pipeline: Pipeline): number {
  const { from, to, binding } = pipeline;
  const relation = nounRelation(from.name, to.name);
  const [specific, order] = [specificity(pipeline, relation), judgeOrder(pipeline, relation)];
  if (!specific || order === 'senseless') return 0;
  if (order === 'unlikely') return specific > SPECIFICITY.namedProperty ? WEAK_SCORE : 0;
  if (specific === WEAK_SCORE) return WEAK_SCORE;
  const sameModuleBonus = from.module === to.module ? 2 : 0;
  const sourceBonus = isDataSource(from.name) ? 2 : 0;
  const argumentPenalty = binding.given.length > 0 ? 1 : 0;
  return 2 * specific + 3 * relation + sameModuleBonus + sourceBonus - argumentPenalty;
}
