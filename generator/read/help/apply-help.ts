import type { CommandEntry } from '../../core/model/entry.ts';
import type { TypeNote } from '../../core/model/help.ts';
import { fold } from '../../core/model/names.ts';
import { mergeTypes } from '../../core/model/type-notes.ts';
import { type CommandHelp, hasProse } from './model/command-help.ts';
import { helpAsMarkdown } from './model/text-to-markdown.ts';

type TextField = 'synopsis' | 'preamble' | 'description' | 'notes';

function typesOf(layers: CommandHelp[], side: 'inputs' | 'outputs'): TypeNote[] {
  const lists = layers.map((layer) => layer[side]).filter(({ length }) => length > 0);
  const notes = lists.find((list) => list.some(({ description }) => description)) ?? lists[0] ?? [];
  return mergeTypes(notes).map(({ type, description }) => ({ type, description }));
}

function applyToParameters(entry: CommandEntry, layers: CommandHelp[]): void {
  for (const parameter of entry.parameters) {
    const said = layers.flatMap(({ parameters }) => parameters.get(fold(parameter.name)) ?? []);
    parameter.description = said.find(({ description }) => description)?.description ?? '';
    parameter.appliesTo = said.find(({ appliesTo }) => appliesTo)?.appliesTo ?? '';
    const wildcards = said.find((one) => one.wildcards !== undefined)?.wildcards;
    if (parameter.wildcards === undefined && wildcards !== undefined) {
      parameter.wildcards = wildcards;
      parameter.wildcardsSource = 'help';
    }
    const stated = said.find((one) => one.default !== undefined)?.default;
    if (parameter.default === undefined && stated !== undefined) {
      parameter.default = stated;
      parameter.defaultSource = 'help';
    }
  }
}

const COMMON =
  /^(verbose|debug|(error|warning|information|progress)action|(error|warning|information|out|pipeline)variable|outbuffer|whatif|confirm|usetransaction)$/;

function helpOnlyIn({ parameters }: CommandEntry, help: CommandHelp | undefined): CommandEntry['helpOnly'] {
  const known = new Set(parameters.flatMap(({ name, aliases }) => [name, ...aliases].map(fold)));
  return [...(help?.parameters ?? [])].flatMap(([key, { claim, description }]) =>
    claim && description && !known.has(key) && !COMMON.test(key)
      ? {
          name: claim.name,
          type: claim.type?.replace(/^(System\.(Management\.Automation\.)?)?(\w+?)(Parameter)?(\[\])?$/, '$3$5') ?? '',
          description,
        }
      : [],
  );
}

/** Fills an entry from its sources of help, the best first. Each part comes from the first source that has it. */
export function applyHelp(entry: CommandEntry, sources: CommandHelp[]): void {
  const written = sources.filter(hasProse);
  const isMarkdown = written.some(({ source }) => source === 'markdown');
  // A file of placeholders still tells which parameters take wildcards, but it does not come first.
  const ranked = [...written, ...sources.filter((help) => !written.includes(help))];
  const layers = isMarkdown ? ranked.map(helpAsMarkdown) : ranked;
  const text = (field: TextField): string => layers.find((layer) => layer[field])?.[field] ?? '';
  const list = <Field extends 'examples' | 'links' | 'keywords'>(field: Field): CommandHelp[Field] =>
    layers.find((layer) => layer[field].length > 0)?.[field] ?? [];

  entry.helpSource = written[0]?.source;
  entry.helpFormat = isMarkdown ? 'markdown' : 'text';
  entry.synopsis = text('synopsis');
  entry.preamble = text('preamble');
  entry.misplacedHelp = entry.helpFrom ? undefined : written[0]?.misplaced;
  entry.body = text('description');
  entry.notes = text('notes');
  entry.examples = list('examples');
  entry.keywords = list('keywords');
  for (const field of ['component', 'functionality'] as const) {
    entry[field] = layers.map((layer) => layer[field]).find((words) => words && entry.keywords.includes(words));
  }
  entry.links = [...new Map(list('links').map((link) => [fold(link.target || link.label), link])).values()];
  entry.inputs = typesOf(layers, 'inputs');
  entry.outputs = typesOf(layers, 'outputs');
  entry.helpUri ||= layers.find(({ online }) => online)?.online ?? '';
  applyToParameters(entry, layers);
  entry.helpOnly = entry.dynamicParameters && !entry.helpFrom && written[0] ? helpOnlyIn(entry, layers[0]) : [];

  const claims = [...(written[0]?.parameters.values() ?? [])].flatMap(({ claim }) => claim ?? []);
  // Borrowed help describes another command, so it cannot be wrong about this one.
  entry.documented = entry.helpFrom ? [] : claims;
}
