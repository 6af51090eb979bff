import { machineGroups } from '../core/binding/on-machine.ts';
import { membershipIn, setLabel } from '../core/binding/set-choice.ts';
import { inProvider } from '../core/binding/sets.ts';
import { shortestCalls } from '../core/binding/shortest-call.ts';
import { COMMON_PARAMETERS, splitSyntax } from '../core/binding/syntax-line.ts';
import type { CommandEntry, ParameterSet } from '../core/model/entry.ts';
import { fold } from '../core/model/names.ts';
import { parameterFragment, relativeUrl, SITE_PAGES } from '../core/model/urls.ts';
import type { Sentence } from '../core/model/wording.ts';
import { capitalised, series } from '../core/model/wording.ts';
import type { PageContext } from './catalog.ts';
import { partTags } from './machines.ts';
import type { Tag } from './tags.ts';

/** A parameter in a syntax line, exactly as PowerShell prints it. Only `name` is the link. */
export interface SyntaxPart {
  before: string;
  name: string;
  after: string;
  href?: string;
  mandatory?: boolean;
}

/** The parts of a line. A long line folds some that are optional and named, so what is shown is still a true call. */
export interface SyntaxLine {
  parts: SyntaxPart[];
  folded: SyntaxPart[];
}

/** With several sets, a set's parts leave out those of `SyntaxView.shared`. */
export interface SetView extends SyntaxLine {
  /** Empty for the only set of a command that names none. */
  label: string;
  default: boolean;
  tags: Tag[];
  /** The set's syntax line, as PowerShell prints it. */
  line: string;
  /** Empty if the call would be only the command's name. */
  shortest: string;
  remark: Sentence;
}

export interface SyntaxView {
  /** "On Windows, in Registry". Empty if the command has only this syntax. */
  title: string;
  /** The machines that have this syntax. Empty unless the syntax differs by machine. */
  machines: string[];
  /** The providers that have this syntax. Empty unless the syntax differs by provider. */
  providers: string[];
  sets: SetView[];
  /** The parameters that are optional and named in every set. Empty if there is only one set. */
  shared: SyntaxLine;
}

interface RankedPart {
  part: SyntaxPart;
  /** The part is optional and named. */
  mayFold: boolean;
  /** The fewer sets have a parameter, the more it says about them. 0 for a parameter that a provider adds. */
  setCount: number;
  /** How many calls in the examples name the parameter. */
  uses: number;
}

/** The characters of two lines on a wide page. */
const LONGEST_LINE = 165;
/** The room that the control of a fold takes, in characters. */
const FOLD_LENGTH = 20;
const FEWEST_FOLDED = 3;

export const DYNAMIC_NOTE = 'This command has dynamic parameters: other arguments may bring other parameters.';

const textOf = ({ part }: RankedPart): string => part.before + part.name + part.after;
const lengthOf = (parts: RankedPart[]): number => parts.reduce((sum, part) => sum + textOf(part).length + 1, 0);

function foldLine(ranked: RankedPart[], room: number): SyntaxLine {
  const folded = new Set<RankedPart>();
  let excess = lengthOf(ranked) - room;
  if (excess > 0) excess += FOLD_LENGTH;
  const candidates = ranked.filter(({ mayFold }) => mayFold).sort((a, b) => a.setCount - b.setCount || b.uses - a.uses);
  for (const candidate of candidates.reverse()) {
    if (excess <= 0) break;
    folded.add(candidate);
    excess -= lengthOf([candidate]);
  }
  if (folded.size < FEWEST_FOLDED) folded.clear();
  const partsWhere = (isFolded: boolean): SyntaxPart[] =>
    ranked.filter((part) => folded.has(part) === isFolded).map(({ part }) => part);
  return { parts: partsWhere(false), folded: partsWhere(true) };
}

function syntaxIn(command: CommandEntry, { url }: PageContext): Pick<SyntaxView, 'sets' | 'shared'> {
  const { parameterSets, parameters } = command;
  const hasOneSet = parameterSets.length === 1;
  const byName = new Map(parameters.map((parameter) => [parameter.name, parameter]));
  const usesByName = Map.groupBy(
    command.exampleCalls.flatMap((call) => call.parameters),
    fold,
  );
  const common: RankedPart = {
    part: { before: '[<', name: 'CommonParameters', after: '>]', href: relativeUrl(url, SITE_PAGES.commonParameters) },
    mayFold: true,
    setCount: parameterSets.length,
    uses: 0,
  };

  const partsOf = (set: ParameterSet): RankedPart[] =>
    splitSyntax(command.name, set.syntax).map(({ text, before, name, after }) => {
      if (text === COMMON_PARAMETERS) return common;
      const parameter = byName.get(name);
      const membership = parameter && membershipIn(parameter, set.name);
      if (!membership) return { part: { before: text, name: '', after: '' }, mayFold: false, setCount: 0, uses: 0 };
      const { mandatory, position } = membership;
      return {
        part: { before, name: `-${name}`, after, href: parameterFragment(name), mandatory },
        mayFold: !mandatory && position === undefined,
        setCount: parameter.providers.length > 0 ? 0 : parameter.sets.length,
        uses: usesByName.get(fold(name))?.length ?? 0,
      };
    });

  const lines = parameterSets.map(partsOf);
  const foldable = lines.map((parts) => new Set(parts.filter(({ mayFold }) => mayFold).map(textOf)));
  const isShared = (part: RankedPart): boolean => !hasOneSet && foldable.every((texts) => texts.has(textOf(part)));
  const room = hasOneSet ? Number.POSITIVE_INFINITY : LONGEST_LINE - command.name.length;

  return {
    sets: shortestCalls(command).map(({ set, text, note }, at) => ({
      label: hasOneSet && setLabel(set.name) !== set.name ? '' : setLabel(set.name),
      default: set.default && !hasOneSet,
      tags: partTags(command.availability, 'set', set.name),
      line: set.syntax,
      ...foldLine(lines[at]?.filter((part) => !isShared(part)) ?? [], room),
      shortest: text === command.name ? '' : text,
      remark: note.length === 0 && text === command.name && !hasOneSet ? ['Nothing is mandatory.'] : note,
    })),
    shared: foldLine(lines[0]?.filter(isShared) ?? [], LONGEST_LINE),
  };
}

/** A view for each group of providers that share a syntax. The group with FileSystem comes first. */
function viewsByProvider(entry: CommandEntry, page: PageContext): Omit<SyntaxView, 'title' | 'machines'>[] {
  const providerGroups = [
    ...Map.groupBy(entry.providers, ({ parameterSets }) => JSON.stringify(parameterSets)).values(),
  ];
  if (providerGroups.length < 2) return [{ providers: [], ...syntaxIn(inProvider(entry), page) }];
  return providerGroups.map((group) => ({
    providers: group.map(({ name }) => name),
    ...syntaxIn(inProvider(entry, group[0]?.name), page),
  }));
}

function titleOf(machines: string[], providers: string[]): string {
  const places = [
    machines.length > 0 && `on ${series(machines, 'and')}`,
    providers.length > 0 && `in ${series(providers, 'and')}`,
  ];
  return capitalised(places.filter(Boolean).join(', '));
}

/** The syntax of a command, for each machine and provider where it differs. */
export function syntaxViews(entry: CommandEntry, page: PageContext): SyntaxView[] {
  const byMachine = machineGroups(entry, (own) => viewsByProvider(own, page));
  const groups: typeof byMachine = byMachine.length > 1 ? byMachine : [[[], viewsByProvider(entry, page)]];
  return groups.flatMap(([machines, views]) =>
    views.map((view) => ({ ...view, machines, title: titleOf(machines, view.providers) })),
  );
}
