import type { Feed, Intake } from '../binding/pipeline-binder.ts';
import { bindPiped } from '../binding/pipeline-binder.ts';
import type { Ends } from '../binding/pipeline-ends.ts';
import type { Piped, PlacedShape, Yield } from '../binding/pipeline-types.ts';
import { isCatchAll, itemType, TypeTable } from '../binding/pipeline-types.ts';
import type { Summary } from '../model/summary.ts';
import type { SharedShape } from '../model/type-entry.ts';
import { withoutLiteralBrackets } from '../model/type-name.ts';
import { shortTypeKey, typeKey, withoutNamespace } from '../model/type-notes.ts';
import { wildcardMatcher } from '../model/wildcard.ts';
import type { Column, SearchIndex } from './search-index.ts';
import { valueAt } from './search-index.ts';

/** What `accepts:` and `from:` need beyond the index, as plain JSON. */
export interface PipeData {
  shapes: PlacedShape[];
  commands: (Pick<Ends, 'intake' | 'yields'> & { url: string })[];
}

// Past this, a pattern says nothing more, and a query would take long.
const MOST_OBJECTS = 30;

export function pipeDataOf(pages: (Summary & { url: string })[], shared: SharedShape[] = []): PipeData {
  const own = pages.flatMap(({ shape, module = '' }) => (shape ? { ...shape, modules: [module] } : []));
  return {
    shapes: [...own, ...shared].map((shape) => ({ ...shape, methods: [], shown: [], hidden: [] })),
    commands: pages.flatMap(({ url, intake, yields }) => (intake || yields ? { url, intake, yields } : [])),
  };
}

/** The object itself by its own type, then a property, then what would take anything. */
const gradeOf = ({ inlet, property, fit }: Feed, piped: Piped): number =>
  property ? 2 : fit === 'exact' && piped.keys.includes(typeKey(inlet.type)) ? 1 : 3;

/** Grades the rows of the parameters that would bind if the objects that a term names were piped in. */
export function createPipeGrader(
  { pages, spellings }: SearchIndex,
  { shapes, commands }: PipeData,
): NonNullable<SearchIndex['gradePiped']> {
  const types = new TypeTable(shapes);
  const ends = new Map(commands.map((command) => [command.url, command]));
  const known = [
    ...shapes.map(({ name, modules }): [Yield, string?] => [{ type: name }, modules[0]]),
    ...commands.flatMap(({ intake, yields = [] }) =>
      [...yields, ...(intake?.inlets ?? [])].map((given): [Yield] => [{ ...given, withoutProvider: false }]),
    ),
  ];

  function objectsOf(filter: string, value: string): Piped[] {
    const typed = filter === 'from' ? value : itemType(withoutLiteralBrackets(value));
    const matches = wildcardMatcher(typed);
    if (filter === 'from') {
      return pages.distinct
        .filter(({ name, module, aliases }) => [name, `${module}\\${name}`, ...aliases].some(matches))
        .flatMap(({ url, module }) => {
          const { yields = [] } = ends.get(url) ?? {};
          // Text is what such a command gives in rare cases only.
          const telling = yields.filter(({ type }) => !isCatchAll(type));
          return (telling.length > 0 ? telling : yields).map((given) => types.piped(given, module));
        });
    }
    if (isCatchAll(typed)) return [types.piped({ type: typed })];
    const isMeant = ([{ type }]: [Yield, string?]): boolean =>
      [typeKey(type), shortTypeKey(type)].includes(typeKey(typed)) || matches(type) || matches(withoutNamespace(type));
    return known.filter(isMeant).map(([given, module]) => types.piped(given, module));
  }

  function grade(filter: string, value: string): Column<number> {
    const distinct = Map.groupBy(objectsOf(filter, value), ({ name }) => name);
    const objects = [...distinct.values()].slice(0, MOST_OBJECTS).map(([first]) => first as Piped);
    const ofRow = new Uint8Array(pages.ofRow.length);
    for (const { url, module, firstRow, rows } of pages.distinct) {
      const intake = ends.get(url)?.intake;
      for (const piped of intake ? objects : []) {
        for (const feed of bindPiped(piped, intake as Intake, types, module)?.feeds ?? []) {
          // A class is known by its name only in its own module.
          const isNamesake =
            !feed.property &&
            !isCatchAll(feed.inlet.type) &&
            !feed.inlet.type.includes('.') &&
            piped.shape &&
            piped.shape !== types.find(piped.name, module);
          for (let row = firstRow; row < firstRow + rows && !isNamesake; row++) {
            if (valueAt(spellings, row)[0] === feed.inlet.name)
              ofRow[row] = Math.min(ofRow[row] || 3, gradeOf(feed, piped));
          }
        }
      }
    }
    return { distinct: [0, 1, 2, 3], ofRow };
  }
  // Advice on a query that matches nothing asks for each term several times.
  let last: [term: string, column: Column<number>] | undefined;
  return (filter, value) => {
    const term = `${filter}:${value}`;
    if (last?.[0] !== term) last = [term, grade(filter, value)];
    return last[1];
  };
}
