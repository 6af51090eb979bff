import { fold } from '../model/names.ts';
import { type Fit, fitOfObject, fitOfProperty } from './pipeline-conversion.ts';
import type { Inlet, Piped, TypeTable } from './pipeline-types.ts';

// What PowerShell's binder does with a piped object. Parameter sets are bits: a command has at most 32.

/** All that decides what a command does with piped objects. */
export interface Intake {
  sets: number;
  defaultSet: number;
  inlets: Inlet[];
}

export interface Feed {
  inlet: Inlet;
  /** Absent when the object itself binds. */
  property?: string;
  fit: Fit;
}

export interface Binding {
  feeds: Feed[];
  /** The mandatory parameters that the call must be given. */
  given: Inlet[];
}

const PASSES = [
  ['byValue', false],
  ['byName', false],
  ['byValue', true],
  ['byName', true],
] as const;

const bitsOf = (sets: number): number[] => Array.from({ length: 32 }, (_, at) => sets & (1 << at)).filter(Boolean);
const isOne = (sets: number): boolean => sets !== 0 && (sets & (sets - 1)) === 0;
const union = (inlets: Inlet[], of: (inlet: Inlet) => number): number => inlets.reduce((all, one) => all | of(one), 0);
const piping = ({ byValue, byName }: Inlet): number => byValue | byName;
/** Declared once for all sets. */
const isEverywhere = (inlet: Inlet, { sets }: Intake): boolean =>
  inlet.sets === sets &&
  !inlet.listed &&
  [inlet.mandatory, inlet.byValue, inlet.byName].every((some) => some === 0 || some === sets);

/**
 * Before any object arrives, PowerShell narrows the sets by their missing mandatory parameters. It may also favour one
 * set, which is then tried alone first.
 */
function narrow(intake: Intake, open: number, unbound: Inlet[]): [sets: number, favoured?: number] {
  const { sets: all, defaultSet } = intake;
  const missing = unbound.filter(({ mandatory }) => mandatory & open);
  if (missing.length === 0 || isOne(open)) return [open];
  const [shared, own] = [true, false].map((wanted) =>
    missing.filter((one) => isEverywhere(one, intake) === wanted),
  ) as [Inlet[], Inlet[]];
  const where = (way: (inlet: Inlet) => number): number => union(own, (one) => one.mandatory & way(one)) & open;
  const [lacking, piped, typed] = [where(() => all), where(piping), where((one) => ~piping(one))];
  const [byValue, byName] = [where((one) => one.byValue), where((one) => one.byName)];
  const doubtful = shared.length > 0 ? open : lacking;

  if (defaultSet & open & ~doubtful && !piped) return [open & ~lacking, defaultSet];
  // It asks for what the one incomplete set lacks, though another set would do.
  if (isOne(doubtful)) return [typed ? 0 : open];
  const others = ~defaultSet;
  if (defaultSet & doubtful && (!(piped & ~typed & others) || byName === defaultSet)) return [defaultSet];

  const keep = (set: number): [number, number?] => (set & typed ? [set] : [set | (open & ~lacking), set]);
  const [oneByValue, oneByName] = [byValue, byName].map((sets) => (isOne(sets) ? sets : 0)) as [number, number];
  const only = byValue && byName ? oneByValue & oneByName : oneByValue | oneByName;
  if (only) return keep(only);
  if (!typed) return [open];
  if (oneByValue) return keep(oneByValue);
  return [byValue === oneByValue && byName === oneByName ? 0 : open & ~typed];
}

/** The call with these parameters on its line. Undefined if it fails, or if what it does depends on the values. */
function bindWith(
  intake: Intake,
  given: Inlet[],
  feedOf: (inlet: Inlet, way: 'byValue' | 'byName') => Feed | undefined,
): Binding | undefined {
  const { defaultSet } = intake;
  const unbound = new Set(intake.inlets.filter((inlet) => !given.includes(inlet)));
  // A set that takes nothing from the pipeline is out from the start.
  const start = given.reduce((sets, inlet) => sets & inlet.sets, union([...unbound], piping));
  let [open, favoured = 0] = narrow(intake, start, [...unbound]);
  if (favoured === open) favoured = 0;
  const feeds: Feed[] = [];
  let fails = false;

  function bindIn(sets: number, way: 'byValue' | 'byName', converts: boolean): boolean {
    const before = feeds.length;
    for (const inlet of unbound) {
      const feed = inlet[way] & sets ? feedOf(inlet, way) : undefined;
      if (!feed || (feed.fit !== 'exact' && !converts && !inlet.labelled)) continue;
      // An object that does not convert is passed over, but a property that does not is an error.
      if (feed.fit === 'never' && way === 'byValue') continue;
      fails ||= feed.fit === 'never' || (feed.fit === 'perhaps' && way === 'byValue');
      feeds.push(feed);
      unbound.delete(inlet);
      open &= inlet.sets;
    }
    return feeds.length > before;
  }

  function settle(isLast: boolean): void {
    const waits = !isLast && (union([...unbound], piping) & open) !== 0;
    // Parameters that are in every set do not even lead to the default one.
    if (
      waits &&
      open === intake.sets &&
      [...given, ...feeds.map(({ inlet }) => inlet)].every((inlet) => isEverywhere(inlet, intake))
    )
      return;
    if (open & defaultSet) open = defaultSet;
    else if (!isOne(open) && !waits) {
      open &= ~union([...unbound], ({ mandatory }) => mandatory);
      if (!isOne(open)) open = 0;
    }
  }

  function runPasses(sets: number, settles: boolean): void {
    let tried = sets;
    for (const [way, converts] of PASSES) {
      const bound =
        (tried & defaultSet && bindIn(defaultSet, way, converts)) || bindIn(tried & ~defaultSet, way, converts);
      if (!bound || !settles) continue;
      settle(false);
      tried = open;
    }
  }

  if (favoured) runPasses(favoured, false);
  if (!favoured || open !== favoured) runPasses(open & ~favoured, true);
  settle(true);
  const isFed = ![...unbound].some(({ mandatory }) => mandatory & open);
  return open && isFed && !fails && feeds.length > 0 ? { feeds, given } : undefined;
}

/**
 * What binds when an object is piped into a command of `module`. Every mandatory parameter that takes pipeline input
 * must be fed, unless `mayGiveAny`; the others are put on the line, as few as will do.
 */
export function bindPiped(
  piped: Piped,
  intake: Intake,
  types: TypeTable,
  module: string,
  mayGiveAny = false,
): Binding | undefined {
  function feedOf(inlet: Inlet, way: 'byValue' | 'byName'): Feed | undefined {
    if (way === 'byValue') return { inlet, fit: fitOfObject(piped, inlet, types, module) };
    for (const spelling of [inlet.name, ...(inlet.aliases ?? [])]) {
      const [property, type = ''] = piped.properties.get(fold(spelling)) ?? [];
      if (property) return { inlet, property, fit: fitOfProperty(type, inlet, types, module) };
    }
    return undefined;
  }
  const mustBeGiven = (inlet: Inlet, set: number): boolean =>
    !(inlet.byValue & set) && (!(inlet.byName & set) || (mayGiveAny && !feedOf(inlet, 'byName')));
  const calls = bitsOf(intake.sets)
    .map((set) => intake.inlets.filter((inlet) => inlet.mandatory & set && mustBeGiven(inlet, set)))
    .sort((a, b) => a.length - b.length);
  for (const [at, given] of calls.entries()) {
    const binding = given.length === 0 && at > 0 ? undefined : bindWith(intake, given, feedOf);
    if (binding) return binding;
  }
  return undefined;
}
