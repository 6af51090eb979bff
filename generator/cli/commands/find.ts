import { resolve } from 'node:path';
import type { Command } from 'commander';
import { listEntryFiles, readEntry } from '../../content/content-folder.ts';
import { readSnapshot } from '../../content/snapshot-file.ts';
import { arrange, moduleOfEntry } from '../../core/model/layout.ts';
import { AtlasError, EXIT } from '../../core/model/problems.ts';
import { count } from '../../core/model/wording.ts';
import { factsOf, IndexBuilder } from '../../core/query/index-builder.ts';
import { explainNoMatch } from '../../core/query/no-match.ts';
import { findRows } from '../../core/query/parameter-search.ts';
import { cellReader, HEADINGS, rowUrl } from '../../core/query/rows.ts';
import { type SearchIndex, unpackIndex, valueAt } from '../../core/query/search-index.ts';
import { type Advice, findMistake, parseTerms, type Term } from '../../core/query/terms.ts';
import { formatTable } from '../../write/terminal/table.ts';
import { plainLine, printJson } from '../../write/terminal/text.ts';
import { addSettings, resolveSettings } from '../flags.ts';

const TERMS_HELP = `
Terms are combined with AND, ignore case, and may be quoted:
  literalpath  -LiteralPath  comp*      a name or alias
  command:Get-*  module:Pester          whole names, or patterns
  type:pscredential  value:SHA256       the type; an accepted or suggested value
  mandatory:  wildcards:  dynamic:      yes or no
  pipeline:                             value, name, yes or no
  position:                             a number from 0, yes or no`;

/** Each entry is let go as soon as it is read, so a folder of any size fits in memory. */
function readIndex(content: string): SearchIndex {
  const entries = listEntryFiles(content).map((file) => {
    const entry = readEntry(content, file);
    const { kind, name } = entry;
    return entry.kind === 'module'
      ? { kind, name, facts: factsOf(entry), otherAliases: entry.otherAliases }
      : { kind, name, facts: factsOf(entry), module: moduleOfEntry(entry) };
  });
  const builder = new IndexBuilder();
  for (const { name, self, pages } of arrange(entries)) {
    const placed = pages.map(({ url, item }) => ({ ...item.facts, url, synopsis: '' }));
    builder.addModule(name, placed, self?.otherAliases ?? []);
  }
  return unpackIndex(builder.build());
}

function recordOf(index: SearchIndex, row: number): Record<string, string | number | boolean | null> {
  const { module, name: command } = valueAt(index.pages, row);
  const [parameter, ...aliases] = valueAt(index.spellings, row);
  const { type, position, mandatory, byValue, byPropertyName, wildcards, dynamic } = valueAt(index.traits, row);
  const [values, suggestions] = valueAt(index.choices, row);
  return {
    module,
    command,
    parameter,
    aliases: aliases.join(', '),
    type,
    position: position ? Number.parseInt(position, 10) : null,
    mandatory: mandatory !== '',
    byValue: byValue !== '',
    byPropertyName: byPropertyName !== '',
    wildcards: wildcards ? wildcards !== 'no' : null,
    dynamic: dynamic !== '',
    values: values.join(', '),
    suggestions: suggestions.join(', '),
    url: rowUrl(index, row),
  };
}

/** Leaves out the columns that no row fills, so that the others fit a terminal. */
function tableOf(index: SearchIndex, terms: Term[], rows: number[]): string {
  const cells = rows.map(cellReader(index, terms));
  const filled = <Item>(items: readonly Item[]): Item[] => items.filter((_, column) => used[column]);
  const used = HEADINGS.map((_, column) => cells.some((row) => row[column]));
  const columns = HEADINGS.map((heading) => ({ heading, truncate: heading === 'Values' }));
  return formatTable(filled(columns), cells.map(filled));
}

const sentenceOf = ({ message, fixes }: Advice): string =>
  [message, ...fixes.map(({ label }) => `${label}.`)].join(' ');

function find(words: string[], { json }: { json?: boolean }, command: Command): void {
  const unknown = words.find((word) => /^--\w/.test(word));
  if (unknown) throw new AtlasError(`find has no option ${unknown}. See find --help.`);
  const terms = parseTerms(words.join(' '));
  const mistake = findMistake(terms);
  if (mistake) throw new AtlasError(sentenceOf(mistake));

  const settings = resolveSettings(command);
  const content = resolve(settings.content);
  const { commonParameters } = readSnapshot(content);
  const index = readIndex(content);
  const rows = [...findRows(index, terms)];
  if (json) {
    printJson(rows.map((row) => recordOf(index, row)));
  } else if (rows.length > 0) {
    process.stdout.write(tableOf(index, terms, rows));
    if (process.stdout.isTTY && !settings.quiet) process.stderr.write(`\n${count(rows.length, 'parameter')}\n`);
  }
  if (rows.length === 0) {
    const common = commonParameters.map(({ name }) => name);
    process.stderr.write(`${plainLine(sentenceOf(explainNoMatch(index, terms, common)))}\n`);
    process.exitCode = EXIT.findings;
  }
}

export function define(command: Command): void {
  addSettings(command, ['content', 'quiet', 'verbose'])
    .description('Search the parameters of every command in the snapshot')
    .argument('<query...>', 'Names and filters, such as -ComputerName pipeline:name')
    .option('--json', 'Print one array of flat objects')
    // -LiteralPath is a query, and so is -h.
    .allowUnknownOption()
    .helpOption('--help')
    .addHelpText('after', TERMS_HELP)
    .action(find);
}
