import { type Command, InvalidArgumentError } from 'commander';
import { fold, sameName } from '../../core/model/names.ts';
import { AtlasError, EXIT } from '../../core/model/problems.ts';
import { count } from '../../core/model/wording.ts';
import { explainNoMatch } from '../../core/query/no-match.ts';
import { findRows } from '../../core/query/parameter-search.ts';
import { platformMarkOf } from '../../core/query/platforms.ts';
import { cellReader, HEADINGS, rowUrl } from '../../core/query/rows.ts';
import { type SearchIndex, valueAt } from '../../core/query/search-index.ts';
import { type Advice, findMistake, isPiping, parseTerms, type Term } from '../../core/query/terms.ts';
import { formatTable } from '../../write/terminal/table.ts';
import { printJson } from '../../write/terminal/text.ts';
import { addSettings } from '../flags.ts';
import { cachedIndexes } from '../lookup/cached-index.ts';
import { openSnapshot, printNote } from '../lookup/open-snapshot.ts';

const TERMS_HELP = `
Terms are combined with AND, ignore case, and may be quoted:
  literalpath  -LiteralPath  comp*      a name or alias
  command:Get-*  module:Pester          whole names, or patterns
  type:pscredential  value:SHA256       the type; an accepted or suggested value
  platform:linux  platform:*only        exists there; has such a mark (see --merge)
  accepts:FileInfo  from:Get-Process    would bind if such an object, or that output, were piped in
  mandatory:  wildcards:  dynamic:      yes or no
  pipeline:                             value, name, yes or no
  position:                             a number from 0, yes or no`;

function recordOf(index: SearchIndex, row: number, lists = false): object {
  const formatList = (items: string[]): string | string[] => (lists ? items : items.join(', '));
  const { module, name: command } = valueAt(index.pages, row);
  const [parameter, ...aliases] = valueAt(index.spellings, row);
  const { type, position, mandatory, byValue, byPropertyName, wildcards, dynamic, where } = valueAt(index.traits, row);
  const [values, suggestions] = valueAt(index.choices, row);
  return {
    module,
    command,
    parameter,
    aliases: formatList(aliases),
    type,
    position: position ? Number.parseInt(position, 10) : null,
    mandatory: mandatory !== '',
    byValue: byValue !== '',
    byPropertyName: byPropertyName !== '',
    wildcards: wildcards ? wildcards !== 'no' : null,
    dynamic: dynamic !== '',
    values: formatList(values),
    suggestions: formatList(suggestions),
    platforms:
      index.machines.length > 1 ? formatList(where?.[0] ?? index.machines.map(({ label }) => label)) : undefined,
    url: rowUrl(index, row),
  };
}

/** Leaves out the columns that no row fills, so that the others fit a terminal. */
function tableOf(index: SearchIndex, terms: Term[], rows: number[]): string {
  const cellsOf = cellReader(index, terms);
  const cells = rows.map((row) => [...cellsOf(row), platformMarkOf(valueAt(index.traits, row).where)]);
  const headings = [...HEADINGS, 'Platform'];
  const isColumnUsed = headings.map((_, column) => cells.some((row) => row[column]));
  const inUsedColumns = <Item>(items: readonly Item[]): Item[] => items.filter((_, column) => isColumnUsed[column]);
  const columns = headings.map((heading) => ({ heading, truncate: heading === 'Values' }));
  return formatTable(inUsedColumns(columns), cells.map(inUsedColumns));
}

const sentenceOf = ({ message, fixes }: Advice): string =>
  [message, ...fixes.map(({ label }) => `${label}.`)].join(' ');

interface FindOptions {
  json?: boolean;
  lists?: boolean;
  term?: Term[];
}

/**
 * Adds one `--term`, such as `type=string`. The value is not parsed, so a program can pass on whatever its user typed.
 */
function addTerm(given: string, earlier: Term[] = []): Term[] {
  const [, filter, value] = /^(\w+)=(.*)/s.exec(given) ?? [];
  if (!filter || value === undefined) throw new InvalidArgumentError('Write it as name=Path or type=string.');
  return [...earlier, { filter: sameName(filter, 'name') ? undefined : fold(filter), value }];
}

async function find(words: string[], { json, lists, term = [] }: FindOptions, command: Command): Promise<void> {
  const unknown = words.find((word) => /^--\w/.test(word));
  if (unknown) throw new AtlasError(`find has no option ${unknown}. See find --help.`);
  if (words.length + term.length === 0)
    throw new AtlasError('find needs a query, such as type:pscredential. See find --help.');
  const terms = [...parseTerms(words.join(' ')), ...term];
  const mistake = findMistake(terms);
  if (mistake) throw new AtlasError(sentenceOf(mistake));

  const opened = await openSnapshot(command);
  const { settings } = opened;
  const { index } = await cachedIndexes(opened);
  if (terms.some(isPiping)) {
    const { addPipeGrader } = await import('../lookup/pipe-grader.ts');
    await addPipeGrader(index, opened);
  }
  const rows = [...findRows(index, terms)];
  if (json) {
    printJson(rows.map((row) => recordOf(index, row, lists)));
  } else if (rows.length > 0) {
    process.stdout.write(tableOf(index, terms, rows));
    if (process.stdout.isTTY && !settings.quiet) process.stderr.write(`\n${count(rows.length, 'parameter')}\n`);
  }
  if (rows.length === 0) {
    printNote(sentenceOf(explainNoMatch(index, terms)));
    process.exitCode = EXIT.findings;
  }
}

export function define(command: Command): void {
  addSettings(command, ['content', 'merge', 'quiet', 'verbose'])
    .description('Search the parameters of every command in the snapshot')
    .argument('[query...]', 'Names and filters, such as -ComputerName pipeline:name')
    .option('--term <filter=value>', 'For programs: one more term, whose value is taken as it is (repeatable)', addTerm)
    .option('--json', 'Print one array of flat objects')
    .option('--lists', 'With --json: aliases, values and suggestions as arrays')
    // A query may look like an option: `-LiteralPath`, and even `-h`.
    .allowUnknownOption()
    .helpOption('--help')
    .addHelpText('after', TERMS_HELP)
    .action(find);
}
