import { ruleWords } from '../core/binding/rules.ts';
import { membershipIn, setLabel } from '../core/binding/set-choice.ts';
import type { Attempt, Availability, Machine, Part, Presence, Variant } from '../core/model/availability.ts';
import type { CommandEntry } from '../core/model/entry.ts';
import { compareNames, fold, sameName } from '../core/model/names.ts';
import type { Membership } from '../core/model/parameter.ts';
import { presenceOf, restriction } from '../core/model/presence.ts';
import type { Sentence } from '../core/model/wording.ts';
import { code, joined, sentenceText, series } from '../core/model/wording.ts';
import type { PageContext } from './catalog.ts';
import type { Fact, FactTable } from './facts.ts';
import { parameterLink } from './links.ts';
import type { Tag } from './marks.ts';
import { tagIf } from './marks.ts';

// What `--merge` found, in words.

const MOST_NAMES = 12;

export function presenceMarks(presence: Presence | undefined): Tag[] {
  const unread = presence?.unread ?? [];
  return [
    ...tagIf(restriction(presence), restriction(presence), 'platform'),
    ...tagIf(unread.length, `not read on ${series(unread, 'or')}`, 'caution'),
  ];
}

/** The mark of a parameter, value, alias or set. That a machine is unread is said once, of the command. */
export function partMarks(...part: Parameters<typeof presenceOf>): Tag[] {
  const words = restriction(presenceOf(...part));
  return tagIf(words, words, 'platform');
}

/** Aliases or values, of which those that only some machines have are followed by their mark. */
export function markedNames(
  whole: Availability | undefined,
  kind: Part['kind'],
  names: string[],
  parameter?: string,
): Sentence {
  const groups = Map.groupBy(names, (name) => restriction(presenceOf(whole, kind, name, parameter)));
  return [...groups]
    .sort(([a], [b]) => compareNames(a, b))
    .flatMap(([words, some], at) => [
      ...(at > 0 ? ['; '] : []),
      ...joined(some.map((name) => code(name))),
      ...(words ? [` (${words})`] : []),
    ]);
}

/** The machines of a snapshot: "PowerShell 7.5.4 on Windows and Linux". */
export function machinesInWords(machines: Machine[]): string {
  const nameOf = ({ label, platform }: Machine): string => {
    if (label.startsWith(`${platform} (PowerShell `)) return platform;
    return fold(label).includes(fold(platform)) ? label : `${label} (${platform})`;
  };
  const byVersion = [...Map.groupBy(machines, ({ powerShell }) => powerShell)];
  return byVersion
    .map(([version, some]) => `PowerShell ${version} on ${series(some.map(nameOf), 'and')}`)
    .join(' and ');
}

/** What a reader of any page of a module must know about how its machines differ. */
export function attemptNotices(module: string, { catalog }: PageContext): { words: Sentence; calm?: boolean }[] {
  const attempts = catalog.attemptsOf(module);
  const read = attempts.filter(({ status }) => status === 'ok');
  const versions = read.map(({ machine, version }) => `${version || 'no version'} on ${machine}`);
  const differ = new Set(read.map(({ version }) => version)).size > 1;
  const notices = attempts.flatMap(({ machine, version, status, cause, leftOut }) => {
    const trouble =
      status === 'ok' ? `${module} was not read in full on ${machine}` : `${module} was not read on ${machine}`;
    const others = `${machine} also has ${module} ${series(leftOut, 'and')}. This page is of ${version}.`;
    return [
      ...(cause === undefined || read.length === 0
        ? []
        : [{ words: [`${trouble}, so it is not known what it has there: ${cause}`] }]),
      ...(leftOut.length > 0 ? [{ words: [others], calm: true }] : []),
    ];
  });
  const mixed = `The machines have different versions of ${module}: ${series(versions, 'and')}. A difference between them may be one of version.`;
  return differ ? [{ words: [mixed], calm: true }, ...notices] : notices;
}

/** For the home page: each machine that could not read a module which another could. */
export const unreadThere = (name: string, attempts: Attempt[]): { name: string; tag: Tag; cause: string }[] =>
  attempts.flatMap(({ machine, status, cause }) =>
    cause === undefined
      ? []
      : {
          name: `${name} on ${machine}`,
          tag: { text: status === 'ok' ? 'incomplete' : 'not read there', tone: 'caution' },
          cause,
        },
  );

const KIND_WORDS = {
  parameter: 'Parameter',
  value: 'Value',
  alias: 'Alias',
  set: 'Parameter set',
  provider: 'Provider',
};

function partsLine([first, ...others]: Part[], linked: boolean): Sentence {
  const { kind, parameter } = first as Part;
  const names = [first as Part, ...others].map(({ name }) => {
    if (kind === 'parameter') return parameterLink({ name });
    if (kind === 'alias' || kind === 'value') return code(kind === 'alias' && parameter ? `-${name}` : name);
    return kind === 'set' ? setLabel(name) : name;
  });
  const noun = KIND_WORDS[kind] + (others.length === 0 ? '' : kind === 'alias' ? 'es' : 's');
  // A parameter's own row lists all its values.
  const shown = linked && kind === 'value' ? names.slice(0, MOST_NAMES) : names;
  const more = names.length > shown.length ? ` and ${names.length - shown.length} more` : '';
  const owner = linked && parameter ? [' of ', parameterLink({ name: parameter })] : [];
  return [noun, ...owner, ': ', ...joined(shown), more];
}

/** A fact for each group of machines that has something of its own. */
function partFacts(whole: Availability, parts: Part[], linked: boolean): Fact[] {
  const markOf = ({ on }: Part): string =>
    restriction({ on, absent: whole.on.filter((one) => !on.includes(one)), unread: whole.unread });
  const kinds = Object.keys(KIND_WORDS);
  const sorted = parts.toSorted((a, b) => kinds.indexOf(a.kind) - kinds.indexOf(b.kind));
  return [...Map.groupBy(sorted, markOf)].map(([mark, some]) => [
    mark.replace(/^not/, 'Not'),
    [...Map.groupBy(some, ({ kind, parameter }) => `${kind} ${parameter}`).values()].map((alike) =>
      partsLine(alike, linked),
    ),
  ]);
}

function bindingWords({ mandatory, position, byValue, byPropertyName, remainingArguments }: Membership): string {
  const words = [
    mandatory ? 'mandatory' : 'optional',
    position === undefined ? 'named' : `position ${position}`,
    byValue && 'by value',
    byPropertyName && 'by property name',
    remainingArguments && 'remaining arguments',
  ];
  return words.filter(Boolean).join(', ');
}

/** For each form of one parameter: the points in which the forms differ, and no others. */
function variantLines(forms: Variant[]): Sentence[] {
  const sets = [...new Set(forms.flatMap((form) => form.sets.map(({ name }) => name)))];
  const inSet = (name: string): string => (setLabel(name) === name ? ` in ${name}` : '');
  const points: ((form: Variant) => Sentence)[] = [
    ({ type }) => ['type ', code(type)],
    (form) => (form.default === undefined ? ['no default'] : ['default ', code(form.default)]),
    ({ anyValue }) => [anyValue ? 'any value' : 'only the listed values'],
    ({ hidden }) => [hidden ? 'hidden' : 'not hidden'],
    ({ obsolete }) => [obsolete ? 'obsolete' : 'not obsolete'],
    ...sets.map((set) => (form: Variant): Sentence => {
      const membership = membershipIn(form, set);
      return [(membership ? bindingWords(membership) : 'not') + inSet(set)];
    }),
  ];
  const differs = (wordsOf: (form: Variant) => Sentence): boolean =>
    new Set(forms.map((form) => sentenceText(wordsOf(form)))).size > 1;
  const rulesOf = ({ rules }: Variant): Sentence =>
    rules.length > 0 ? rules.flatMap((rule) => [' ', ...ruleWords(rule)]) : [' No rules.'];
  const differing = points.filter(differs);
  return forms.map((form) => [
    `On ${series(form.on, 'and')}:`,
    ...differing.flatMap((wordsOf, at) => [at > 0 ? '; ' : ' ', ...wordsOf(form)]),
    differing.length > 0 ? '.' : '',
    ...(differs(rulesOf) ? rulesOf(form) : []),
  ]);
}

/** For a parameter's own row. */
export function parameterMachineFacts(whole: Availability | undefined, name: string): Fact[] {
  if (!whole) return [];
  const parts = whole.parts.filter(({ parameter }) => sameName(parameter, name));
  const lines = variantLines(whole.variants.filter((form) => sameName(form.name, name)));
  return [...partFacts(whole, parts, false), ...(lines.length > 0 ? [['By machine', lines] satisfies Fact] : [])];
}

/** All that differs between the machines that have a command. */
export function machineTables({ availability: whole, parameterSets }: CommandEntry): FactTable[] {
  if (!whole) return [];
  const variants = [...Map.groupBy(whole.variants, ({ name }) => name)];
  // The section on syntax has the fullest line of each set.
  const others = whole.sets.filter(
    (form) =>
      !parameterSets.some(
        (set) => set.name === form.name && set.syntax === form.syntax && set.default === form.default,
      ),
  );
  const syntax = [...Map.groupBy(others, ({ on }) => series(on, 'and'))].map(
    ([machines, forms]): Fact => [
      `Syntax on ${machines}`,
      forms.map(({ name, syntax: line, default: isDefault }) => [
        parameterSets.length > 1 ? `${setLabel(name)}${isDefault ? ' (default)' : ''}: ` : '',
        code(line),
      ]),
    ],
  );
  const facts = [
    ...partFacts(whole, whole.parts, true),
    ...variants.map(([name, forms]): Fact => [`-${name}`, variantLines(forms)]),
    ...syntax,
  ];
  const note = `How the command differs between ${series(whole.on, 'and')}. All else is the same.`;
  return facts.length > 0 ? [{ id: 'platforms', text: 'Platforms', note, facts }] : [];
}
