import { COLUMNS, type ColumnKey, type ParameterRow } from '../../core/binding/parameter-table.ts';
import { acceptedValues, ruleWords } from '../../core/binding/rules.ts';
import { membershipIn, setLabel } from '../../core/binding/set-choice.ts';
import { restriction } from '../../core/model/presence.ts';
import type { Sentence } from '../../core/model/wording.ts';
import { capitalised, sentenceText, series } from '../../core/model/wording.ts';
import { lineText } from '../../core/prose/tree.ts';
import { exampleLine } from '../../core/query/hit.ts';
import { emptyCatalog } from '../../views/catalog.ts';
import { commandHead } from '../../views/command.ts';
import type { Fact } from '../../views/facts.ts';
import { machineTables, parameterMachineFacts } from '../../views/machines.ts';
import { valueFacts } from '../../views/parameter.ts';
import type { TextPage } from '../../views/selection.ts';
import {
  createSummaryReader,
  exampleViews,
  hasValues,
  type Selection,
  type ShowOptions,
} from '../../views/selection.ts';
import { DYNAMIC_NOTE } from '../../views/syntax.ts';
import { formatProse, INDENT, paragraph, styledParagraph } from './prose.ts';
import { formatTable, styled, type Terminal, widthOf, wrapped } from './table.ts';
import { plainLine } from './text.ts';

// Descriptions are left out of a table that has fewer columns of text than these, because they would crowd out the
// other facts.
const NARROWEST_SENTENCE = 50;
const NARROWEST_WITH_SENTENCES = 100;
/** The compact table has columns for the name, type and position, which are the first of `COLUMNS`. */
const COMPACT_COLUMNS = 3;
const ALWAYS_SHOWN: ColumnKey[] = ['name', 'type', 'position', 'mandatory'];

/** Wraps a syntax line between parameters. A parameter is only broken if it is wider than the terminal. */
function syntaxLines(syntax: string, { width = Number.POSITIVE_INFINITY }: Terminal): string {
  const lines: string[] = [];
  for (const part of plainLine(syntax).split(/ (?=\[*-|\[<Common)/)) {
    const last = lines.at(-1);
    if (last !== undefined && widthOf(`${last} ${part}`) <= width) lines[lines.length - 1] = `${last} ${part}`;
    else if (last === undefined) lines.push(...wrapped(part, width));
    else lines.push(...wrapped(part, width - INDENT.length).map((line) => INDENT + line));
  }
  return `${lines.join('\n')}\n`;
}

function cellText({ cells }: ParameterRow, key: ColumnKey): string {
  if (key === 'name' || key === 'shortest') return `-${cells[key]}`;
  return key === 'position' ? cells.position || 'named' : cells[key];
}

const notesOf = ({ onlyIn, hidden, obsolete, common, restriction }: ParameterRow): string[] => [
  ...(restriction ? [restriction] : []),
  ...(onlyIn ? ['this set only'] : []),
  ...(hidden ? ['hidden'] : []),
  ...(obsolete ? ['obsolete'] : []),
  ...(common ? ['common'] : []),
];

/** The other columns of a row as one text, such as "mandatory; aliases PSPath". */
function details(row: ParameterRow): string {
  const words = COLUMNS.slice(COMPACT_COLUMNS).flatMap(({ key, label }) => {
    const name = label.toLowerCase();
    const cell = cellText(row, key);
    if (key === 'aliases' || key === 'shortest' || key === 'default') return cell ? `${name} ${cell}` : [];
    if (cell === '' || cell === 'no') return [];
    return cell === 'yes' ? name : `${name}: ${cell}`;
  });
  return [...words, ...notesOf(row)].join('; ');
}

/**
 * A table for a narrow terminal. Its Details column holds the parameter's description, and below that the remaining
 * columns as text.
 */
function compactTable(rows: ParameterRow[], sentences: string[], terminal: Terminal): string {
  const folded = rows.flatMap((row, index) => {
    const [first = '', second] = [sentences[index], details(row)].filter(Boolean);
    const start = [cellText(row, 'name'), row.cells.type, cellText(row, 'position'), first];
    return second ? [start, ['', '', '', second]] : [start];
  });
  return formatTable([{ heading: 'Name', whole: true }, 'Type', 'Position', 'Details'], folded, terminal);
}

/** The table of parameters, without empty columns. Falls back on the compact table if the columns do not fit. */
function parameterTable(rows: ParameterRow[], sentences: string[], terminal: Terminal): string {
  const columns = COLUMNS.filter(({ key }) => ALWAYS_SHOWN.includes(key) || rows.some(({ cells }) => cells[key]));
  const notes = rows.some((row) => notesOf(row).length > 0) ? ['Notes'] : [];
  const headings = [...columns.map(({ label }) => label), ...notes].map((heading) => ({ heading, whole: true }));
  const cells = rows.map((row) => [
    ...columns.map(({ key }) => cellText(row, key)),
    ...notes.map(() => notesOf(row).join(', ')),
  ]);
  const { width = Number.POSITIVE_INFINITY } = terminal;
  const spare = width - Math.max(...formatTable(headings, cells, { colour: false }).split('\n').map(widthOf));
  if (width < NARROWEST_WITH_SENTENCES || !sentences.some(Boolean)) {
    return spare > 0
      ? formatTable(headings, cells, { ...terminal, width: undefined })
      : compactTable(rows, [], terminal);
  }
  if (spare < NARROWEST_SENTENCE) return compactTable(rows, sentences, terminal);
  const described = cells.map((row, index) => [...row, sentences[index] ?? '']);
  return formatTable([...headings, 'Description'], described, terminal);
}

const titleLine = (name: string, about: string, terminal: Terminal): string =>
  paragraph(`${name} ${about}`, terminal).replace(plainLine(name), (whole) => styled('bold', whole, terminal));

function heading({ entry, provider }: Selection, terminal: Terminal): string {
  const { name, tags, byline, synopsis, notices } = commandHead(entry, { url: '', catalog: emptyCatalog(), entry });
  const [place = '', ...traits] = byline.map(sentenceText);
  const others = entry.providers.map((candidate) => candidate.name).filter((candidate) => candidate !== provider);
  const facts = [
    lineText(synopsis),
    [...tags.map(({ text }) => capitalised(text)), ...traits].map((trait) => `${trait}.`).join(' '),
    ...notices.map(({ words }) => sentenceText(words)),
    provider
      ? `Provider: ${provider}. --provider also takes ${series(others, 'or')}.`
      : entry.dynamicParameters && DYNAMIC_NOTE,
  ];
  const title = titleLine(name, `(${place.charAt(0).toLowerCase() + place.slice(1)})`, terminal);
  return title + facts.map((fact) => (fact ? paragraph(fact, terminal) : '')).join('');
}

// Quotes show where a value with a comma or a space ends.
const valuesText = (values: Sentence): string =>
  sentenceText(
    values.map((value) =>
      typeof value === 'object' && 'code' in value && /[\s,]/.test(value.code) ? `"${value.code}"` : value,
    ),
  );

const factLines = (facts: Fact[]): string[] =>
  facts.flatMap(([label, lines]) => lines.map((words) => `${label}: ${sentenceText(words)}`));

function valueLists({ entry, sets }: Selection, terminal: Terminal): string[] {
  const parameters = [...new Set(sets.flatMap(({ rows }) => rows.map(({ parameter }) => parameter)))];
  const lists = parameters.flatMap((parameter) => {
    const lines = valueFacts(parameter).flatMap(([label, sentences]) =>
      sentences.map((words) => (typeof words[0] === 'object' ? `${label}: ${valuesText(words)}` : sentenceText(words))),
    );
    lines.push(...factLines(parameterMachineFacts(entry.availability, parameter.name)));
    const title = titleLine(`-${parameter.name}`, `<${parameter.type}>`, terminal);
    return lines.length > 0 ? title + lines.map((line) => paragraph(line, terminal, INDENT)).join('') : [];
  });
  return lists.length > 0 ? lists : [paragraph('No parameter lists its values or has a rule.', terminal)];
}

function exampleTexts({ entry }: Selection, terminal: Terminal): string[] {
  const texts = exampleViews(entry).map(({ number, title, titled, parts }) => {
    const line = titled ? exampleLine({ number, title: lineText(title) }) : `Example ${number}`;
    return `${styledParagraph('bold', line, terminal)}${formatProse(parts, terminal, '  ')}`;
  });
  return texts.length > 0 ? texts : [paragraph('Its help has no examples.', terminal)];
}

/** Formats a command for `show`. */
export function formatSelection(selection: Selection, options: ShowOptions, terminal: Terminal): string {
  const sentenceOf = createSummaryReader(selection.entry);
  const named = selection.entry.parameterSets.length > 1;
  const showsTables = !options.syntax && !options.values && !options.examples;
  const sets = (showsTables || options.syntax ? selection.sets : []).map(({ set, rows }) => {
    const label = `${setLabel(set.name)}${set.default ? ' (default)' : ''}`;
    const title = named ? styledParagraph('cyan', label, terminal) : '';
    const syntax = syntaxLines(set.syntax, terminal);
    if (options.syntax) return title + syntax;
    const none = options.mandatory
      ? paragraph('No parameter is mandatory.', terminal)
      : paragraph('No parameters.', terminal);
    // The syntax line would name the parameters that a filter leaves out.
    const start = options.mandatory || options.parameter !== undefined ? title : `${title}${syntax}\n`;
    return start + (rows.length > 0 ? parameterTable(rows, rows.map(sentenceOf), terminal) : none);
  });
  const positional = showsTables && selection.sets.some(({ rows }) => rows.some(({ cells }) => cells.position));
  return [
    heading(selection, terminal),
    ...sets,
    ...(options.values ? valueLists(selection, terminal) : []),
    ...(options.examples ? exampleTexts(selection, terminal) : []),
    ...(showsTables && !options.mandatory && options.parameter === undefined ? machineTables(selection.entry) : []).map(
      ({ text, facts }) =>
        [
          styledParagraph('bold', text, terminal),
          ...factLines(facts).map((line) => paragraph(line, terminal, INDENT)),
        ].join(''),
    ),
    ...(positional ? [styledParagraph('dim', 'Positions count from 0.', terminal)] : []),
  ].join('\n');
}

/**
 * The JSON of `show`: a flat object for each parameter of each set. `--syntax` gives an object for each set, and
 * `--examples` an object for each example.
 */
export function jsonRecords({ entry, provider, sets }: Selection, options: ShowOptions): object[] {
  const { module, name: command, kind } = entry;
  if (options.examples) {
    return exampleViews(entry).map(({ number, title, parts }) => ({
      module,
      command,
      kind,
      example: number,
      title: lineText(title),
      code: parts.flatMap((part) => (part.type === 'code' && !part.data?.output ? part.value : [])).join('\n'),
      text: formatProse(parts, { colour: false }).trimEnd(),
    }));
  }
  const sentenceOf = createSummaryReader(entry);
  return sets.flatMap(({ set, rows }): object[] => {
    const place = { module, command, kind, provider, set: set.name, defaultSet: set.default };
    if (options.syntax && !options.values) return [{ ...place, syntax: set.syntax }];
    return rows
      .filter(({ parameter }) => !options.values || hasValues(parameter))
      .map((row) => {
        const { parameter, common } = row;
        const membership = membershipIn(parameter, set.name);
        return {
          ...place,
          parameter: parameter.name,
          type: parameter.type,
          position: membership?.position,
          mandatory: membership?.mandatory ?? false,
          byValue: membership?.byValue ?? false,
          byPropertyName: membership?.byPropertyName ?? false,
          remainingArguments: membership?.remainingArguments ?? false,
          wildcards: parameter.wildcards,
          wildcardsSource: parameter.wildcardsSource,
          aliases: parameter.aliases,
          shortest: parameter.shortest,
          dynamic: parameter.dynamic,
          default: parameter.default,
          values: acceptedValues(parameter),
          suggestions: parameter.suggestions,
          rules: parameter.rules.map((rule) => sentenceText(ruleWords(rule))),
          common,
          hidden: parameter.hidden,
          obsolete: parameter.obsolete,
          description: sentenceOf(row),
          only: row.restriction || restriction(entry.availability) || undefined,
        };
      });
  });
}

/** A topic, guide or module for the terminal. */
export function formatText({ name, kind, module, synopsis, body }: TextPage, terminal: Terminal): string {
  const place = module ? `${kind} in ${module}` : kind;
  const title = titleLine(name, `(${place})`, terminal);
  return [title + (synopsis && paragraph(synopsis, terminal)), formatProse(body, terminal)].filter(Boolean).join('\n');
}
