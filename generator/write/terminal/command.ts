import { COLUMNS, type ColumnKey, type ParameterRow } from '../../core/binding/parameter-table.ts';
import { acceptedValues, ruleWords } from '../../core/binding/rules.ts';
import { membershipIn, setLabel } from '../../core/binding/set-choice.ts';
import type { Sentence } from '../../core/model/wording.ts';
import { sentenceText, series } from '../../core/model/wording.ts';
import { lineText } from '../../core/prose/tree.ts';
import { bareCatalog } from '../../views/catalog.ts';
import { commandHead } from '../../views/command.ts';
import { valueFacts } from '../../views/parameter.ts';
import { hasValues, type Selection, type ShowOptions } from '../../views/selection.ts';
import { DYNAMIC_NOTE } from '../../views/syntax.ts';
import { formatTable, styled, type Terminal, widthOf, wrapped } from './table.ts';
import { plainLine } from './text.ts';

const INDENT = '    ';
const ALWAYS_SHOWN: ColumnKey[] = ['name', 'type', 'position', 'mandatory'];

const paragraph = (text: string, { width }: Terminal, indent = ''): string =>
  wrapped(plainLine(text), width && width - indent.length)
    .map((line) => `${indent}${line}\n`)
    .join('');

/** A syntax line, broken only between parameters. */
function syntaxLines(syntax: string, { width = Number.POSITIVE_INFINITY }: Terminal): string {
  const lines: string[] = [];
  for (const part of plainLine(syntax).split(/ (?=\[*-|\[<Common)/)) {
    const last = lines.at(-1);
    if (last !== undefined && widthOf(`${last} ${part}`) <= width) lines[lines.length - 1] = `${last} ${part}`;
    else lines.push(last === undefined ? part : INDENT + part);
  }
  return `${lines.join('\n')}\n`;
}

function cellText({ cells }: ParameterRow, key: ColumnKey): string {
  if (key === 'name' || key === 'shortest') return `-${cells[key]}`;
  return key === 'position' ? cells.position || 'named' : cells[key];
}

const marksOf = ({ onlyIn, hidden, obsolete, common }: ParameterRow): string[] => [
  ...(onlyIn ? ['this set only'] : []),
  ...(hidden ? ['hidden'] : []),
  ...(obsolete ? ['obsolete'] : []),
  ...(common ? ['common'] : []),
];

/** The columns after the position, as words. */
function details(row: ParameterRow): string {
  const words = COLUMNS.slice(3).flatMap(({ key, label }) => {
    const [name, cell] = [label.toLowerCase(), cellText(row, key)];
    if (key === 'aliases' || key === 'shortest' || key === 'default') return cell ? `${name} ${cell}` : [];
    return cell === '' || cell === 'no' ? [] : cell === 'yes' ? name : `${name}: ${cell}`;
  });
  return [...words, ...marksOf(row)].join('; ');
}

/** Leaves out the columns that say nothing; where the rest do not fit, most of them are folded into one. */
function parameterTable(rows: ParameterRow[], terminal: Terminal): string {
  const columns = COLUMNS.filter(({ key }) => ALWAYS_SHOWN.includes(key) || rows.some(({ cells }) => cells[key]));
  const notes = rows.some((row) => marksOf(row).length > 0) ? ['Notes'] : [];
  const headings = [...columns.map(({ label }) => label), ...notes];
  const cells = rows.map((row) => [...columns.map(({ key }) => cellText(row, key)), marksOf(row).join(', ')]);
  const { width = Number.POSITIVE_INFINITY } = terminal;
  const lines = formatTable(headings, cells, { colour: false }).split('\n');
  if (lines.every((line) => widthOf(line) < width))
    return formatTable(headings, cells, { ...terminal, width: undefined });
  const folded = rows.map((row) => [cellText(row, 'name'), row.cells.type, cellText(row, 'position'), details(row)]);
  return formatTable([{ heading: 'Name', whole: true }, 'Type', 'Position', 'Details'], folded, terminal);
}

function heading({ entry, provider }: Selection, terminal: Terminal): string {
  const { name, byline, synopsis, notices } = commandHead(entry, { url: '', catalog: bareCatalog(), entry });
  const [place = '', ...traits] = byline.map(sentenceText);
  const others = entry.providers.map((one) => one.name).filter((one) => one !== provider);
  const facts = [
    lineText(synopsis),
    traits.map((trait) => `${trait}.`).join(' '),
    ...notices.map(({ words }) => sentenceText(words)),
    provider
      ? `Provider: ${provider}. --provider also takes ${series(others, 'or')}.`
      : entry.dynamicParameters && DYNAMIC_NOTE,
  ];
  const title = `${styled('bold', plainLine(name), terminal)} (${plainLine(place.charAt(0).toLowerCase() + place.slice(1))})\n`;
  return title + facts.map((fact) => (fact ? paragraph(fact, terminal) : '')).join('');
}

// Quotes show where a value with a comma or a space ends.
const valuesText = (values: Sentence): string =>
  sentenceText(
    values.map((value) =>
      typeof value === 'object' && 'code' in value && /[\s,]/.test(value.code) ? `"${value.code}"` : value,
    ),
  );

function valueLists({ sets }: Selection, terminal: Terminal): string[] {
  const parameters = [...new Set(sets.flatMap(({ rows }) => rows.map(({ parameter }) => parameter)))];
  const lists = parameters.flatMap((parameter) => {
    const lines = valueFacts(parameter).flatMap(([label, said]) =>
      said.map((words) => (typeof words[0] === 'object' ? `${label}: ${valuesText(words)}` : sentenceText(words))),
    );
    const title = `${styled('bold', plainLine(`-${parameter.name}`), terminal)} <${plainLine(parameter.type)}>\n`;
    return lines.length > 0 ? title + lines.map((line) => paragraph(line, terminal, INDENT)).join('') : [];
  });
  return lists.length > 0 ? lists : ['No parameter lists its values or has a rule.\n'];
}

/** One command for the terminal. */
export function formatSelection(selection: Selection, options: ShowOptions, terminal: Terminal): string {
  const named = selection.entry.parameterSets.length > 1;
  const sets = selection.sets.map(({ set, rows }) => {
    const label = `${plainLine(setLabel(set.name))}${set.default ? ' (default)' : ''}`;
    const title = named ? `${styled('cyan', label, terminal)}\n` : '';
    const syntax = syntaxLines(set.syntax, terminal);
    if (options.syntax) return title + syntax;
    const none = options.mandatory ? 'No parameter is mandatory.\n' : 'No parameters.\n';
    // The syntax line would name the parameters that a filter leaves out.
    const start = options.mandatory || options.parameter !== undefined ? title : `${title}${syntax}\n`;
    return start + (rows.length > 0 ? parameterTable(rows, terminal) : none);
  });
  const tabled = !options.syntax && !options.values;
  const positional = tabled && selection.sets.some(({ rows }) => rows.some(({ cells }) => cells.position));
  return [
    heading(selection, terminal),
    ...(options.values && !options.syntax ? [] : sets),
    ...(options.values ? valueLists(selection, terminal) : []),
    ...(positional ? [`${styled('dim', 'Positions count from 0.', terminal)}\n`] : []),
  ].join('\n');
}

/** One flat object for each parameter of each set; with `--syntax` alone, one for each set. */
export function jsonRecords({ entry, provider, sets }: Selection, options: ShowOptions): object[] {
  return sets.flatMap(({ set, rows }): object[] => {
    const { module, name: command, kind } = entry;
    const place = { module, command, kind, provider, set: set.name, defaultSet: set.default };
    if (options.syntax && !options.values) return [{ ...place, syntax: set.syntax }];
    return rows
      .filter(({ parameter }) => !options.values || hasValues(parameter))
      .map(({ parameter, common }) => {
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
        };
      });
  });
}
