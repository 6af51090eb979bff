import { takesDelayBind, takesPipeline, withoutArray } from '../core/binding/pipeline-binding.ts';
import type { Partner, Partners } from '../core/binding/pipeline-index.ts';
import { intakesOf, yieldsOf } from '../core/binding/pipeline-types.ts';
import { typeDocsUrl } from '../core/model/dotnet-docs.ts';
import type { CommandEntry } from '../core/model/entry.ts';
import type { Parameter } from '../core/model/parameter.ts';
import type { DescribedType } from '../core/model/type-notes.ts';
import { mergeTypes } from '../core/model/type-notes.ts';
import type { Sentence } from '../core/model/wording.ts';
import { code, joined, link, series } from '../core/model/wording.ts';
import type { Prose } from '../core/prose/tree.ts';
import type { PageContext } from './catalog.ts';
import { hrefOf, parameterLink } from './links.ts';
import type { Fact } from './parameter.ts';
import { factList, typeHref } from './parameter.ts';
import { proseView } from './prose.ts';
/** A pipeline to copy, and what binds to what in it. */
export interface PipelineLine {
  code: Sentence;
  binds: string;
}

/** What goes into a command, or what comes out of it. */
export interface PipelineSide {
  title: string;
  facts: Fact[];
  lines: PipelineLine[];
  notes: Sentence[];
  /** What help says of each type. */
  described: { type: Sentence; description: Prose }[];
}

export interface PipelineView {
  sides: PipelineSide[];
  /** Stands for the sides that have nothing to show. */
  none: string;
}

function typeWords({ type, fullType, sets }: DescribedType): Sentence {
  const where = sets.length > 0 ? [` in ${sets.length > 1 ? 'the sets' : 'the set'} ${series(sets, 'and')}`] : [];
  return type ? [code(type, typeDocsUrl(fullType ?? type)), ...where] : [];
}

function linesOf(
  { nearest, more }: Partners,
  line: (partner: Partner) => PipelineLine,
): Pick<PipelineSide, 'lines' | 'notes'> {
  return { lines: nearest.map(line), notes: more ? [[`These are the nearest ${nearest.length}.`]] : [] };
}

export function pipelineView(entry: CommandEntry, page: PageContext): PipelineView {
  const { name, module, parameters, helpFormat } = entry;
  const described = (types: DescribedType[]): PipelineSide['described'] =>
    types.map((one) => ({ type: typeWords(one), description: proseView(one.description, helpFormat, page, 4) }));
  const binding = (way: 'byValue' | 'byPropertyName'): Parameter[] =>
    parameters.filter(({ sets }) => sets.some((set) => set[way]));
  const intakes = intakesOf(entry);
  const yields = yieldsOf(entry);
  const none: Partners = { nearest: [], more: false };

  const producers = linesOf(
    intakes.length > 0
      ? page.catalog.producers(
          intakes.map(({ type }) => type),
          { name, module },
        )
      : none,
    (partner) => ({
      code: [link(partner.name, hrefOf(partner, page)), ` | ${name}`],
      binds: `→ -${intakes.find(({ type }) => type === partner.type)?.parameter}`,
    }),
  );
  const delayed = parameters.filter(takesDelayBind);
  const delayBind = delayed[0] && [
    'A delay-bind script block, such as ',
    code(`-${delayed[0].name} { $_.Title }`),
    ', computes a value from each piped object. It works for ',
    ...(delayed.length > 3 && delayed.length === parameters.filter(({ sets }) => sets.some(takesPipeline)).length
      ? ['all of these']
      : joined(delayed.map(parameterLink))),
    '.',
  ];
  const input: PipelineSide = {
    title: 'Takes',
    facts: factList([
      [
        'By value',
        ...binding('byValue').map((one) => [code(withoutArray(one.type), typeHref(one)), ' → ', parameterLink(one)]),
      ],
      [
        'By property name',
        binding('byPropertyName').flatMap((one, at) => [
          at ? ', ' : '',
          parameterLink(one),
          one.aliases.length > 0 ? ` (or ${one.aliases.join(', ')})` : '',
        ]),
      ],
    ]),
    lines: producers.lines,
    notes: [...producers.notes, ...(delayBind ? [delayBind] : [])],
    described: described(mergeTypes(entry.inputs)),
  };
  const output: PipelineSide = {
    title: 'Gives',
    facts: [],
    ...linesOf(yields.length > 0 ? page.catalog.consumers(yields, { name, module }) : none, (partner) => ({
      code: [`${name} | `, link(partner.name, hrefOf(partner, page))],
      binds: `→ -${partner.parameter}`,
    })),
    described: described(mergeTypes(entry.outputs, entry.outputTypes)),
  };
  const lacks = [
    input.facts.length === 0 && 'No parameter takes pipeline input.',
    input.facts.length === 0 &&
      entry.kind === 'filter' &&
      'As a filter, it runs for each piped object, which it has as $_.',
    output.described.length === 0 && 'It declares no output type.',
  ];
  return {
    sides: [input, output].filter((side) => side.facts.length + side.described.length > 0),
    none: lacks.filter(Boolean).join(' '),
  };
}
