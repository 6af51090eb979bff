import type { PhrasingContent } from 'mdast';
import { isCatchAll } from '../core/binding/pipeline-types.ts';
import { addedParameters } from '../core/binding/prefixes.ts';
import { listedValues, rulesToTell, ruleWords, valueNotes } from '../core/binding/rules.ts';
import { setLabel } from '../core/binding/set-choice.ts';
import { excludedBy, onlySetOf } from '../core/binding/sets.ts';
import type { CommandEntry } from '../core/model/entry.ts';
import type { Parameter } from '../core/model/parameter.ts';
import { withoutNamespace } from '../core/model/type-notes.ts';
import { parameterAnchor } from '../core/model/urls.ts';
import type { Sentence } from '../core/model/wording.ts';
import { capitalised, code, joined, link, series } from '../core/model/wording.ts';
import { holds } from '../core/prose/markdown.ts';
import type { Prose } from '../core/prose/tree.ts';
import { asLine, paragraphOf } from '../core/prose/tree.ts';
import { describeCommonParameter } from './built-in-parameters.ts';
import type { PageContext } from './catalog.ts';
import { parameterMark } from './changes.ts';
import { ANNOUNCED, announcementTags } from './command-facts.ts';
import type { Fact } from './facts.ts';
import { parameterHistoryFacts, parameterHistoryMarks } from './history.ts';
import { parameterLink } from './links.ts';
import { parameterMachineFacts, partMarks } from './machines.ts';
import type { Tag } from './marks.ts';
import { bindingMarks, tagIf } from './marks.ts';
import { cutFirstSentence, proseView } from './prose.ts';
import { hrefOfType } from './type-links.ts';

export type { Fact };

export interface ParameterView {
  id: string;
  name: string;
  type: string;
  /** The description's first sentence, without its links. */
  summary: PhrasingContent[];
  description: Prose;
  /** What an open row adds to the summary. Absent when the summary lost a link, so that all of it must come again. */
  rest?: Prose;
  /** "Only in ById". */
  place: string;
  /** Those that depend on the set, and the others. */
  bindingMarks: Tag[];
  marks: Tag[];
  facts: Fact[];
}

const MOST_NAMES = 8;
const WILDCARD_SOURCES = {
  attribute: 'as the command declares',
  help: 'according to help',
  convention: 'by convention; the command does not say',
};

/** Leaves out the facts that have nothing to say. Nearly all have not, so it copies nothing of those. */
export function factList(facts: [label: string, ...lines: (Sentence | string | false | undefined)[]][]): Fact[] {
  const told: Fact[] = [];
  for (const fact of facts) {
    const lines: Sentence[] = [];
    for (let at = 1; at < fact.length; at++) {
      const line = fact[at];
      if (line && line.length > 0) lines.push(typeof line === 'string' ? [line] : line);
    }
    if (lines.length > 0) told.push([fact[0], lines]);
  }
  return told;
}

const codeList = (items: string[]): Sentence => joined(items.map((item) => code(item || "''")));

function setsInWords(command: CommandEntry, sets: string[]): string {
  const own = new Set(sets);
  const others = command.parameterSets.map(({ name }) => name).filter((name) => !own.has(name));
  if (sets.length <= MOST_NAMES || others.length >= sets.length) return series(sets.map(setLabel), 'and');
  return `every set but ${series(others.map(setLabel), 'and')}`;
}

/** Nothing for a parameter that is optional and named in every set, as most are. */
function binding(command: CommandEntry, parameter: Parameter): string[] {
  const groups = Map.groupBy(parameter.sets, ({ mandatory, position, byValue, byPropertyName, remainingArguments }) => {
    const ways = [byValue && 'by value', byPropertyName && 'by property name'].filter(Boolean).join(' or ');
    const place = position === undefined ? 'named' : `position ${position}`;
    const words = [
      mandatory ? 'mandatory' : 'optional',
      place,
      ways && `from the pipeline ${ways}`,
      remainingArguments && 'takes the remaining arguments',
    ];
    return words.filter(Boolean).join(', ');
  });
  return [...groups].flatMap(([words, sets]) => {
    if (sets.length >= command.parameterSets.length) return words === 'optional, named' ? [] : `${capitalised(words)}.`;
    return `In ${setsInWords(
      command,
      sets.map(({ name }) => name),
    )}: ${words}.`;
  });
}

function placeOf(command: CommandEntry, parameter: Parameter): string {
  const [own, all, only] = [parameter.sets.length, command.parameterSets.length, onlySetOf(command, parameter)];
  return only === undefined ? (own > 0 && own < all ? `In ${own} of ${all} sets` : '') : `Only in ${setLabel(only)}`;
}

function exclusions(command: CommandEntry, parameter: Parameter): Sentence {
  const excluded = new Set(excludedBy(command, parameter));
  if (excluded.size <= MOST_NAMES) return joined([...excluded].map(parameterLink));
  const allowed = command.parameters.filter((other) => other !== parameter && !excluded.has(other));
  if (allowed.length * 2 > excluded.size) return joined([...excluded].map(parameterLink));
  return allowed.length === 0 ? ['Any other parameter'] : ['Any parameter but ', ...joined(allowed.map(parameterLink))];
}

function defaultValue({ default: text, defaultSource, defaultCode, defaultWithheld }: Parameter): Sentence {
  if (defaultWithheld) return ['Withheld, as it looks like a secret.'];
  if (text === undefined) return [];
  if (defaultCode) return [`${text} (`, code(defaultCode), ')'];
  return [defaultSource === 'code' ? code(text) : defaultSource === 'help' ? `${text} (according to help)` : text];
}

/** What may be given to a parameter. */
export function valueFacts(parameter: Parameter): Fact[] {
  const { label, values } = listedValues(parameter);
  return factList([
    [values.length === 0 && !parameter.valuesSource ? 'Values' : label, codeList(values), ...valueNotes(parameter)],
    ['Suggested values', parameter.values.length > 0 && codeList(parameter.suggestions)],
    ['Rules', ...rulesToTell(parameter).map(ruleWords)],
  ]);
}

/** A PSTypeName is a label that any object may carry, so it stands for the type. */
export const typeHref = (
  { fullType, psTypeName: type = fullType }: Parameter,
  page: PageContext,
): string | undefined => (isCatchAll(type) || type.endsWith('.SwitchParameter') ? undefined : hrefOfType(type, page));

function factsOf(
  parameter: Parameter,
  command: CommandEntry | undefined,
  examples: number[],
  page: PageContext,
): Fact[] {
  const {
    name,
    aliases,
    shortest,
    description,
    helpMessage,
    wildcards,
    providers,
    wildcardsSource = 'attribute',
  } = parameter;
  const takesWildcards = wildcards ? (wildcardsSource === 'convention' ? 'Likely' : 'Yes') : 'No';
  const href = typeHref(parameter, page);
  return [
    ...factList([
      ['Obsolete', parameter.obsoleteMessage],
      ...parameter.announcements.map(({ kind, text }): [string, string] => [ANNOUNCED[kind].label, text]),
      ['Applies to', parameter.appliesTo],
      ['Hidden', parameter.hidden && 'Tab completion does not offer it.'],
    ]),
    ...valueFacts(parameter),
    ...factList([
      ['Default', defaultValue(parameter)],
      ['Binding', ...(command ? binding(command, parameter) : [])],
      ['Wildcards', wildcards !== undefined && `${takesWildcards}, ${WILDCARD_SOURCES[wildcardsSource]}`],
      ['Type', href && [code(parameter.psTypeName ?? parameter.fullType, href)]],
      ['Conversion', parameter.transformed && 'The command converts the argument, so other types may work too.'],
      ['Prompt', description !== helpMessage && helpMessage],
      ['Provider', providers.length > 0 && `Only in ${series(providers, 'and')}.`],
      [
        'Dynamic',
        parameter.dynamic && providers.length === 0 && 'Added when the command runs, so other arguments may change it.',
      ],
      ['Aliases', codeList(aliases.map((alias) => `-${alias}`))],
      ['Shortest', command && [code(`-${shortest || name}`)]],
      ['Not with', command && exclusions(command, parameter)],
      [
        'Used in',
        examples.length > 0 &&
          joined(examples.map((number, at) => link(at ? `${number}` : `Example ${number}`, `#example-${number}`))),
      ],
    ]),
  ];
}

function describedAs(description: Prose): Pick<ParameterView, 'summary' | 'description' | 'rest'> {
  // Help often opens with an alert, which is no summary.
  const start = Math.max(
    0,
    description.findIndex(({ type }) => type === 'paragraph'),
  );
  const { first, rest } = cutFirstSentence(description.slice(start));
  const hasLink = first.some((node) => holds(node, 'link'));
  return {
    summary: asLine([paragraphOf(first)]),
    description,
    rest: hasLink ? undefined : [...description.slice(0, start), ...rest],
  };
}

/** Without a `command`, it is a common parameter. `examples` are the numbers of those that use it. */
export function parameterView(
  parameter: Parameter,
  page: PageContext,
  command?: CommandEntry,
  examples: number[] = [],
): ParameterView {
  const { name, type, helpMessage, wildcards, wildcardsSource, providers } = parameter;
  const builtIn = command && !addedParameters(command).includes(name) ? '' : describeCommonParameter(name);
  const format =
    command && parameter.description && parameter.description !== helpMessage ? command.helpFormat : 'text';
  const description = proseView(parameter.description || helpMessage || builtIn, format, page, 4);
  const availability = command ? command.availability : page.catalog.commonAvailability();
  return {
    id: parameterAnchor(name),
    name: `-${name}`,
    type,
    ...describedAs(description),
    place: command ? placeOf(command, parameter) : '',
    bindingMarks: bindingMarks(parameter.sets),
    marks: [
      ...tagIf(wildcards, wildcardsSource === 'convention' ? 'wildcards likely' : 'wildcards'),
      ...tagIf(parameter.dynamic, providers.length === 1 ? `${providers[0]} only` : 'dynamic'),
      ...tagIf(parameter.hidden, 'hidden'),
      ...tagIf(parameter.obsolete, 'obsolete', 'caution'),
      ...announcementTags(parameter),
      ...partMarks(availability, 'parameter', name),
      ...(command ? [...parameterHistoryMarks(name, page), ...parameterMark(command, name, page)] : []),
    ],
    facts: [
      ...factsOf(parameter, command, examples, page),
      ...parameterMachineFacts(availability, name),
      ...(command ? parameterHistoryFacts(parameter, page) : []),
    ],
  };
}

/** Rows for the parameters that only help knows. */
export const helpOnlyViews = (command: CommandEntry, page: PageContext): ParameterView[] =>
  command.helpOnly.map(({ name, type, description }) => ({
    ...describedAs(proseView(description, command.helpFormat, page, 4)),
    id: parameterAnchor(name),
    name: `-${name}`,
    type: withoutNamespace(type),
    place: '',
    bindingMarks: [],
    marks: [{ text: 'only in help' }],
    facts: [
      [
        'Dynamic',
        [['Only help knows this parameter. The command may add it for other arguments or on another platform.']],
      ],
    ],
  }));
