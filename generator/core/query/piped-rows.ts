import type { BoundInput } from '../binding/pipeline-binder.ts';
import { bindPiped } from '../binding/pipeline-binder.ts';
import type { PipelineFacts } from '../binding/pipeline-facts.ts';
import type { DeclaredOutput, ModuleShape, PipedObject } from '../binding/pipeline-types.ts';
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
  shapes: ModuleShape[];
  commands: (Pick<PipelineFacts, 'intake' | 'yields'> & { url: string })[];
}

// A pattern that matches more types than this is too vague to be useful, and would make the query slow.
const MOST_OBJECTS = 30;

export function pipeDataOf(pages: (Summary & { url: string })[], shared: SharedShape[] = []): PipeData {
  const own = pages.flatMap(({ shape, module = '' }) => (shape ? { ...shape, modules: [module] } : []));
  return {
    shapes: [...own, ...shared].map((shape) => ({ ...shape, methods: [], shown: [], hidden: [] })),
    commands: pages.flatMap(({ url, intake, yields }) => (intake || yields ? { url, intake, yields } : [])),
  };
}

const PIPE_GRADE = { ownType: 1, property: 2, anyObject: 3 };

function gradeOf({ target: parameter, property, fit }: BoundInput, piped: PipedObject): number {
  if (property) return PIPE_GRADE.property;
  return fit === 'exact' && piped.keys.includes(typeKey(parameter.type)) ? PIPE_GRADE.ownType : PIPE_GRADE.anyObject;
}

/** Grades the rows of the parameters that would bind if the objects that a term names were piped in. */
export function createPipeGrader(
  { pages, spellings }: SearchIndex,
  { shapes, commands }: PipeData,
): NonNullable<SearchIndex['gradePiped']> {
  const types = new TypeTable(shapes);
  const commandsByUrl = new Map(commands.map((command) => [command.url, command]));
  const known = [
    ...shapes.map(({ name, modules }): [DeclaredOutput, string?] => [{ type: name }, modules[0]]),
    ...commands.flatMap(({ intake, yields = [] }) =>
      [...yields, ...(intake?.inlets ?? [])].map((output): [DeclaredOutput] => [{ ...output, withoutProvider: false }]),
    ),
  ];

  function objectsOf(filter: string, value: string): PipedObject[] {
    const typed = filter === 'from' ? value : itemType(withoutLiteralBrackets(value));
    const matches = wildcardMatcher(typed);
    if (filter === 'from') {
      return pages.distinct
        .filter(({ name, module, aliases }) => [name, `${module}\\${name}`, ...aliases].some(matches))
        .flatMap(({ url, module }) => {
          const { yields = [] } = commandsByUrl.get(url) ?? {};
          // A command that also has specific output types writes strings and the like only in rare cases.
          const specific = yields.filter(({ type }) => !isCatchAll(type));
          return (specific.length > 0 ? specific : yields).map((output) => types.piped(output, module));
        });
    }
    if (isCatchAll(typed)) return [types.piped({ type: typed })];
    const isMeant = ([{ type }]: [DeclaredOutput, string?]): boolean =>
      [typeKey(type), shortTypeKey(type)].includes(typeKey(typed)) || matches(type) || matches(withoutNamespace(type));
    return known.filter(isMeant).map(([output, module]) => types.piped(output, module));
  }

  function grade(filter: string, value: string): Column<number> {
    const distinct = Map.groupBy(objectsOf(filter, value), ({ name }) => name);
    const objects = [...distinct.values()].slice(0, MOST_OBJECTS).map(([first]) => first as PipedObject);
    const ofRow = new Uint8Array(pages.ofRow.length);
    for (const { url, module, firstRow, rows } of pages.distinct) {
      const intake = commandsByUrl.get(url)?.intake;
      if (!intake) continue;
      for (const piped of objects) {
        for (const input of bindPiped(piped, intake, types, module)?.inputs ?? []) {
          // A class name without a namespace means the class of the command's own module, which may be another.
          const isOtherClass =
            !input.property &&
            !isCatchAll(input.target.type) &&
            !input.target.type.includes('.') &&
            piped.shape &&
            piped.shape !== types.find(piped.name, module);
          if (isOtherClass) continue;
          for (let row = firstRow; row < firstRow + rows; row++) {
            if (valueAt(spellings, row)[0] === input.target.name)
              ofRow[row] = Math.min(ofRow[row] || Infinity, gradeOf(input, piped));
          }
        }
      }
    }
    return { distinct: [0, ...Object.values(PIPE_GRADE)], ofRow };
  }
  // The last result is cached, because `explainNoMatch` grades each term several times.
  let last: { term: string; column: Column<number> } | undefined;
  return (filter, value) => {
    const term = `${filter}:${value}`;
    if (last?.term !== term) last = { term, column: grade(filter, value) };
    return last.column;
  };
}
