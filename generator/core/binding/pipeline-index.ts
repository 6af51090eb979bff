import { byName, fold, verbAndNoun } from '../model/names.ts';
import { typeKey } from '../model/type-notes.ts';
import type { Binding } from './pipeline-binder.ts';
import { bindPiped } from './pipeline-binder.ts';
import { takesAnything } from './pipeline-conversion.ts';
import type { Ends } from './pipeline-ends.ts';
import type { CommandRef, Piped } from './pipeline-types.ts';
import { isCatchAll, type TypeTable } from './pipeline-types.ts';
import { familyOf, SLIGHT, worthOf } from './pipeline-worth.ts';
export const NEAREST = 12;
const MOST_FROM_EXAMPLES = 6;
// Sort-Object and its like follow anything, so a few stand for all.
const MOST_GENERAL = 2;
const MOST_WITH_SLIGHT = 2;
const MOST_YIELDS = 4;
// With this, an answer costs the same however many commands share a type or a property.
const CIRCLE = 60;

export type Station = CommandRef & Ends & { url: string; aliases: string[] };

/** One pipeline of two commands. One that the site lacks has no `url`. */
export interface Suggestion {
  from: { name: string; url?: string; passThru?: boolean };
  to: { name: string; url?: string };
  /** Empty when only an example vouches for it. A feed without a property is the object itself. */
  feeds: { parameter: string; property?: string; converted: boolean }[];
  /** What is piped. */
  type: string;
  given: { name: string; type: string }[];
  /** The page and number of an example that uses it. */
  example?: { url: string; number: number };
}

export interface Suggestions {
  lines: Suggestion[];
  /** There are others, too. */
  more: boolean;
}

type Side = 'from' | 'to';
type Shown = Record<Side, Station | string> & { example: NonNullable<Suggestion['example']> };

type Scope = 'module' | 'site';
type Circles = Record<Side, Map<string, Station[]>>;

const ANY_OBJECT = '*';

/** The lists that hold a command under a type or a property, from that of its closest neighbours to the widest. */
function circlesFor(name: string, scope: Scope): (key: string) => string[] {
  const family = familyOf(name);
  if (scope === 'module') {
    const noun = fold(verbAndNoun(name).noun);
    return (key) => [`${key}\n${noun}\n`, `${key}\n${family}`, ...(key === ANY_OBJECT ? [] : [`${key}\n`])];
  }
  // Between strangers, only a type or a provider's path is more than chance.
  return (key) =>
    key === ANY_OBJECT ? [] : [`${key}\n${family}`, ...(key[0] === '[' || key === 'pspath' ? [`${key}\n`] : [])];
}

function add<Key, Item>(map: Map<Key, Item[]>, key: Key, item: Item): void {
  const items = map.get(key);
  if (!items) map.set(key, [item]);
  else if (items.length < CIRCLE) items.push(item);
}

/** Which commands can be piped into which. */
export class PipelineIndex {
  readonly #types: TypeTable;
  readonly #stations: Map<string, Station>;
  readonly #modules: Map<string, Station[]>;
  readonly #siteCircles: Circles;
  /** Pages are made module by module, so one module's are enough. */
  #moduleCircles: { module: string; circles: Circles } | undefined;
  readonly #objects = new Map<Station, Piped[]>();
  readonly #shown = new Map<Station | string, Shown[]>();

  /** `resolve` gives the address of the command that a name means in a module. */
  constructor(stations: Station[], types: TypeTable, resolve: (name: string, module: string) => string | undefined) {
    this.#types = types;
    this.#stations = new Map(stations.map((station) => [station.url, station]));
    const sorted = stations.toSorted(byName);
    this.#modules = Map.groupBy(sorted, ({ module }) => module);
    this.#siteCircles = this.#gather(sorted, 'site');
    const shown = stations.flatMap((station) =>
      (station.examplePipes ?? []).map(({ example, from, to }) => {
        const named = (name: string | undefined): Station | string =>
          name === undefined ? station : (this.#stations.get(resolve(name, station.module) ?? '') ?? name);
        const one = { from: named(from), to: named(to), example: { url: station.url, number: example } };
        add(this.#shown, station, one);
        return { one, other: one.from === station ? one.to : one.from };
      }),
    );
    for (const { one, other } of shown) add(this.#shown, other, one);
  }

  /** The pipelines in which the command at `url` is on this side: those of examples first, then the best. */
  suggest(url: string, side: Side): Suggestions {
    const self = this.#stations.get(url);
    if (!self) return { lines: [], more: false };
    const opposite = side === 'from' ? 'to' : 'from';
    const told = this.#fromExamples(self, side, opposite);
    const found = this.#candidates(self, side, opposite)
      .filter((other) => other !== self && !told.some((line) => line[opposite].url === other.url))
      .flatMap((other) => {
        const best = side === 'from' ? this.#best(self, other) : this.#best(other, self);
        return best?.worth ? { ...best, other } : [];
      })
      .sort((a, b) => b.worth - a.worth || byName(a.other, b.other))
      .filter(({ worth }, at) => worth > SLIGHT || told.length + at < MOST_WITH_SLIGHT);
    const lines = found
      .slice(0, NEAREST)
      .map((best) => (side === 'from' ? suggestion(self, best.other, best) : suggestion(best.other, self, best)));
    return { lines: [...told, ...lines], more: found.length > NEAREST };
  }

  #candidates(self: Station, side: Side, opposite: Side): Station[] {
    const { module } = self;
    if (this.#moduleCircles?.module !== module)
      this.#moduleCircles = { module, circles: this.#gather(this.#modules.get(module) ?? [], 'module') };
    const within = (circles: Circles, scope: Scope): Station[] =>
      this.#circlesOf(self, side, scope).flatMap((key) => circles[opposite].get(key) ?? []);
    return [...new Set([...within(this.#moduleCircles.circles, 'module'), ...within(this.#siteCircles, 'site')])];
  }

  #gather(stations: Station[], scope: Scope): Circles {
    const circles: Circles = { from: new Map(), to: new Map() };
    for (const station of stations) {
      for (const side of ['from', 'to'] as const) {
        for (const circle of this.#circlesOf(station, side, scope)) add(circles[side], circle, station);
      }
    }
    return circles;
  }

  #fromExamples(self: Station, side: Side, opposite: Side): Suggestion[] {
    const shown = (this.#shown.get(self) ?? []).filter((one) => one[side] === self && one[opposite] !== self);
    const distinct = Map.groupBy(shown, ({ [opposite]: other }) => (typeof other === 'string' ? fold(other) : other));
    const lines = [...distinct.values()].flatMap(([first]) => {
      const { from, to, example } = first as Shown;
      const known = typeof from === 'object' && typeof to === 'object';
      const best = known ? (this.#best(from, to) ?? this.#best(from, to, true)) : undefined;
      const isGeneral =
        typeof to === 'string' || (to.intake?.inlets.some((one) => one.byValue && takesAnything(one)) && !best?.worth);
      // What another command's help pipes into Sort-Object says nothing of this one.
      if (example.url !== self.url && (isGeneral || !best)) return [];
      // The example may well call it with other parameters than the fewest.
      const sure = isGeneral && best?.binding.given.length ? undefined : best;
      return { line: { ...suggestion(from, to, sure), example }, isGeneral: isGeneral && side === 'from' };
    });
    const [specific, general] = [false, true].map((wanted) =>
      lines.filter(({ isGeneral }) => Boolean(isGeneral) === wanted).map(({ line }) => line),
    ) as [Suggestion[], Suggestion[]];
    return [...specific, ...general.slice(0, MOST_GENERAL)].slice(0, MOST_FROM_EXAMPLES);
  }

  /** Of the types that `from` gives, the first that is worth piping, or else the first that binds. */
  #best(from: Station, to: Station, mayGiveAny = false): Best | undefined {
    const objects = this.#objectsOf(from);
    let fallback: Best | undefined;
    for (const piped of objects) {
      const binding = to.intake && bindPiped(piped, to.intake, this.#types, to.module, mayGiveAny);
      if (!binding) continue;
      const worth = worthOf({ from, to, piped, binding });
      if (worth) return { piped, binding, worth };
      fallback ??= { piped, binding, worth };
    }
    return fallback;
  }

  #objectsOf(station: Station): Piped[] {
    const { yields = [], module } = station;
    const objects =
      this.#objects.get(station) ?? yields.slice(0, MOST_YIELDS).map((one) => this.#types.piped(one, module));
    this.#objects.set(station, objects);
    return objects;
  }

  #circlesOf(station: Station, side: Side, scope: Scope): string[] {
    const ofType = (type: string): string[] => (isCatchAll(type) ? [] : [`[${typeKey(type)}`]);
    const keys =
      side === 'from'
        ? this.#objectsOf(station).flatMap(({ keys: types, properties }) => [
            ANY_OBJECT,
            ...types.flatMap(ofType),
            ...properties.keys(),
          ])
        : (station.intake?.inlets ?? []).flatMap(({ name, aliases = [], type, byValue, byName: named }) => [
            ...(byValue ? [ANY_OBJECT, ...ofType(type)] : []),
            ...(named ? [name, ...aliases].map(fold) : []),
          ]);
    return [...new Set(keys)].flatMap(circlesFor(station.name, scope));
  }
}

interface Best {
  piped: Piped;
  binding: Binding;
  worth: number;
}

function suggestion(from: Station | string, to: Station | string, best: Best | undefined): Suggestion {
  const { feeds = [], given = [] } = best?.binding ?? {};
  return {
    from: typeof from === 'string' ? { name: from } : { name: from.name, url: from.url, passThru: from.passThru },
    to: typeof to === 'string' ? { name: to } : { name: to.name, url: to.url },
    feeds: feeds.map(({ inlet, property, fit }) => ({ parameter: inlet.name, property, converted: fit !== 'exact' })),
    type: best?.piped.name ?? '',
    given: given.map(({ name, type }) => ({ name, type })),
  };
}
