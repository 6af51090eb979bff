import { byName, fold, verbAndNoun } from '../model/names.ts';
import { typeKey } from '../model/type-notes.ts';
import type { Binding } from './pipeline-binder.ts';
import { bindPiped } from './pipeline-binder.ts';
import { takesAnything } from './pipeline-conversion.ts';
import type { PipelineFacts } from './pipeline-facts.ts';
import { lastNounWord, scorePipeline, WEAK_SCORE } from './pipeline-score.ts';
import type { CommandRef, PipedObject } from './pipeline-types.ts';
import { isCatchAll, type TypeTable } from './pipeline-types.ts';

/** How many suggestions a page lists, apart from those of examples. */
export const MOST_SUGGESTIONS = 12;
const MOST_FROM_EXAMPLES = 6;
// Sort-Object and similar commands can follow any command, so a few are enough.
const MOST_GENERAL = 2;
// Weak suggestions only fill a list up to this length.
const MOST_WITH_WEAK = 2;
const MOST_OUTPUT_TYPES = 4;
// The limit makes a look-up cost the same however many commands share a type or a property.
const BUCKET_SIZE = 60;

export type IndexedCommand = CommandRef & PipelineFacts & { url: string; aliases: string[] };

/** A pipeline of two commands. A command that the site lacks has no `url`. */
export interface Suggestion {
  from: { name: string; url?: string; passThru?: boolean };
  to: { name: string; url?: string };
  /** What binds; empty when the only evidence is an example. Without a `property`, the object itself binds. */
  inputs: { parameter: string; property?: string; converted: boolean }[];
  /** The type of the piped object. */
  type: string;
  given: { name: string; type: string }[];
  /** The page and number of an example that uses it. */
  example?: { url: string; number: number };
}

export interface Suggestions {
  lines: Suggestion[];
  /** Whether more pipelines exist than `lines` holds. */
  more: boolean;
}

type Side = 'from' | 'to';
/** A pipeline found in an example. A command that the site lacks is only its name. */
type ExamplePipeline = Record<Side, IndexedCommand | string> & { example: NonNullable<Suggestion['example']> };

type Scope = 'module' | 'site';
/** Commands grouped by a type or property that they output (`from`) or accept (`to`), to find candidates quickly. */
type Buckets = Record<Side, Map<string, IndexedCommand[]>>;

const ANY_OBJECT = '*';
// Starts the key of a type, which keeps it apart from the key of a property.
const TYPE_MARK = '[';

/** Names the buckets that hold a command under a key: same noun, then related noun, then any noun. */
function bucketNamesFor(name: string, scope: Scope): (key: string) => string[] {
  const family = lastNounWord(name);
  if (scope === 'module') {
    const noun = fold(verbAndNoun(name).noun);
    return (key) => [`${key}\n${noun}\n`, `${key}\n${family}`, ...(key === ANY_OBJECT ? [] : [`${key}\n`])];
  }
  // Across modules, only a shared type or a provider's path is more than a coincidence.
  return (key) => {
    if (key === ANY_OBJECT) return [];
    const isSpecific = key.startsWith(TYPE_MARK) || key === 'pspath';
    return [`${key}\n${family}`, ...(isSpecific ? [`${key}\n`] : [])];
  };
}

function addUpToLimit<Key, Item>(map: Map<Key, Item[]>, key: Key, item: Item): void {
  const items = map.get(key);
  if (!items) map.set(key, [item]);
  else if (items.length < BUCKET_SIZE) items.push(item);
}

/** Which commands can be piped into which. */
export class PipelineIndex {
  readonly #types: TypeTable;
  readonly #commands: Map<string, IndexedCommand>;
  readonly #modules: Map<string, IndexedCommand[]>;
  readonly #siteBuckets: Buckets;
  /** Pages are rendered module by module, so only the current module's buckets are kept. */
  #moduleBuckets: { module: string; buckets: Buckets } | undefined;
  readonly #outputs = new Map<IndexedCommand, PipedObject[]>();
  readonly #examplePipelines = new Map<IndexedCommand | string, ExamplePipeline[]>();

  /** `resolve` gives the address of the command that a name means in a module. */
  constructor(
    commands: IndexedCommand[],
    types: TypeTable,
    resolve: (name: string, module: string) => string | undefined,
  ) {
    this.#types = types;
    this.#commands = new Map(commands.map((command) => [command.url, command]));
    const sorted = commands.toSorted(byName);
    this.#modules = Map.groupBy(sorted, ({ module }) => module);
    this.#siteBuckets = this.#fillBuckets(sorted, 'site');
    const pipelines = commands.flatMap((command) =>
      (command.examplePipes ?? []).map(({ example, from, to }) => {
        const named = (name: string | undefined): IndexedCommand | string =>
          name === undefined ? command : (this.#commands.get(resolve(name, command.module) ?? '') ?? name);
        const pipeline = { from: named(from), to: named(to), example: { url: command.url, number: example } };
        addUpToLimit(this.#examplePipelines, command, pipeline);
        return { pipeline, other: pipeline.from === command ? pipeline.to : pipeline.from };
      }),
    );
    // A command's own examples were added first, so the limit drops those of other commands.
    for (const { pipeline, other } of pipelines) addUpToLimit(this.#examplePipelines, other, pipeline);
  }

  /** The pipelines that have the command at `url` on this side: those from examples first, then by score. */
  suggest(url: string, side: Side): Suggestions {
    const self = this.#commands.get(url);
    if (!self) return { lines: [], more: false };
    const opposite = side === 'from' ? 'to' : 'from';
    const fromExamples = this.#fromExamples(self, side, opposite);
    const found = this.#candidates(self, side, opposite)
      .filter((other) => other !== self && !fromExamples.some((line) => line[opposite].url === other.url))
      .flatMap((other) => {
        const best = side === 'from' ? this.#bestMatch(self, other) : this.#bestMatch(other, self);
        return best?.score ? { ...best, other } : [];
      })
      .sort((a, b) => b.score - a.score || byName(a.other, b.other))
      .filter(({ score }, at) => score > WEAK_SCORE || fromExamples.length + at < MOST_WITH_WEAK);
    const lines = found
      .slice(0, MOST_SUGGESTIONS)
      .map((best) => (side === 'from' ? suggestion(self, best.other, best) : suggestion(best.other, self, best)));
    return { lines: [...fromExamples, ...lines], more: found.length > MOST_SUGGESTIONS };
  }

  #candidates(self: IndexedCommand, side: Side, opposite: Side): IndexedCommand[] {
    const { module } = self;
    if (this.#moduleBuckets?.module !== module)
      this.#moduleBuckets = { module, buckets: this.#fillBuckets(this.#modules.get(module) ?? [], 'module') };
    const within = (buckets: Buckets, scope: Scope): IndexedCommand[] =>
      this.#bucketNamesOf(self, side, scope).flatMap((key) => buckets[opposite].get(key) ?? []);
    return [...new Set([...within(this.#moduleBuckets.buckets, 'module'), ...within(this.#siteBuckets, 'site')])];
  }

  #fillBuckets(commands: IndexedCommand[], scope: Scope): Buckets {
    const buckets: Buckets = { from: new Map(), to: new Map() };
    for (const command of commands) {
      for (const side of ['from', 'to'] as const) {
        for (const bucket of this.#bucketNamesOf(command, side, scope)) addUpToLimit(buckets[side], bucket, command);
      }
    }
    return buckets;
  }

  #fromExamples(self: IndexedCommand, side: Side, opposite: Side): Suggestion[] {
    const pipelines = (this.#examplePipelines.get(self) ?? []).filter(
      (pipeline) => pipeline[side] === self && pipeline[opposite] !== self,
    );
    const distinct = Map.groupBy(pipelines, ({ [opposite]: other }) =>
      typeof other === 'string' ? fold(other) : other,
    );
    const lines = [...distinct.values()].flatMap(([first]) => {
      const { from, to, example } = first as ExamplePipeline;
      const known = typeof from === 'object' && typeof to === 'object';
      const best = known ? (this.#bestMatch(from, to) ?? this.#bestMatch(from, to, true)) : undefined;
      const isGeneral =
        typeof to === 'string' ||
        (to.intake?.inlets.some((input) => input.byValue && takesAnything(input)) && !best?.score);
      // An example of another command that only pipes into Sort-Object says nothing useful here.
      if (example.url !== self.url && (isGeneral || !best)) return [];
      // The example may name other parameters than the minimal call does.
      const certain = isGeneral && best?.binding.given.length ? undefined : best;
      return { line: { ...suggestion(from, to, certain), example }, isGeneral: isGeneral && side === 'from' };
    });
    const specific = lines.filter(({ isGeneral }) => !isGeneral).map(({ line }) => line);
    const general = lines.filter(({ isGeneral }) => isGeneral).map(({ line }) => line);
    return [...specific, ...general.slice(0, MOST_GENERAL)].slice(0, MOST_FROM_EXAMPLES);
  }

  /** The first output type of `from` that scores above 0, or else the first that binds at all. */
  #bestMatch(from: IndexedCommand, to: IndexedCommand, mayGiveAny = false): Match | undefined {
    const objects = this.#outputsOf(from);
    let fallback: Match | undefined;
    for (const piped of objects) {
      const binding = to.intake && bindPiped(piped, to.intake, this.#types, to.module, mayGiveAny);
      if (!binding) continue;
      const score = scorePipeline({ from, to, piped, binding });
      if (score) return { piped, binding, score };
      fallback ??= { piped, binding, score };
    }
    return fallback;
  }

  #outputsOf(command: IndexedCommand): PipedObject[] {
    const { yields = [], module } = command;
    const objects =
      this.#outputs.get(command) ??
      yields.slice(0, MOST_OUTPUT_TYPES).map((output) => this.#types.piped(output, module));
    this.#outputs.set(command, objects);
    return objects;
  }

  #bucketNamesOf(command: IndexedCommand, side: Side, scope: Scope): string[] {
    const ofType = (type: string): string[] => (isCatchAll(type) ? [] : [TYPE_MARK + typeKey(type)]);
    const keys =
      side === 'from'
        ? this.#outputsOf(command).flatMap(({ keys: types, properties }) => [
            ANY_OBJECT,
            ...types.flatMap(ofType),
            ...properties.keys(),
          ])
        : (command.intake?.inlets ?? []).flatMap(({ name, aliases = [], type, byValue, byName: named }) => [
            ...(byValue ? [ANY_OBJECT, ...ofType(type)] : []),
            ...(named ? [name, ...aliases].map(fold) : []),
          ]);
    return [...new Set(keys)].flatMap(bucketNamesFor(command.name, scope));
  }
}

interface Match {
  piped: PipedObject;
  binding: Binding;
  score: number;
}

function suggestion(from: IndexedCommand | string, to: IndexedCommand | string, best: Match | undefined): Suggestion {
  const { inputs: feeds = [], given = [] } = best?.binding ?? {};
  return {
    from: typeof from === 'string' ? { name: from } : { name: from.name, url: from.url, passThru: from.passThru },
    to: typeof to === 'string' ? { name: to } : { name: to.name, url: to.url },
    inputs: feeds.map(({ target: parameter, property, fit }) => ({
      parameter: parameter.name,
      property,
      converted: fit !== 'exact',
    })),
    type: best?.piped.name ?? '',
    given: given.map(({ name, type }) => ({ name, type })),
  };
}
