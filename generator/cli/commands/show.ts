import { resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { createCommandLookup } from '../../content/command-lookup.ts';
import { readSnapshot } from '../../content/snapshot-file.ts';
import { COLUMNS, columnNamed } from '../../core/binding/parameter-table.ts';
import { sameName } from '../../core/model/names.ts';
import { EXIT } from '../../core/model/problems.ts';
import { nearestNames } from '../../core/model/spelling.ts';
import { sentenceText, series } from '../../core/model/wording.ts';
import { bareCatalog } from '../../views/catalog.ts';
import { staleNotice } from '../../views/notices.ts';
import { type Selection, type ShowOptions, select } from '../../views/selection.ts';
import { formatSelection, jsonRecords } from '../../write/terminal/command.ts';
import { terminalOf } from '../../write/terminal/table.ts';
import { plainLine, printJson } from '../../write/terminal/text.ts';
import { addSettings, resolveSettings } from '../flags.ts';
import { explainMiss, KINDS, type Kind, resolveName } from '../name-resolution.ts';

const COLUMN_KEYS = COLUMNS.map(({ key }) => key);

function refuse(choices: readonly string[]): never {
  throw new InvalidArgumentError(`Use ${series(choices, 'or')}.`);
}

function explainNoParameter(selections: Selection[], { parameter = '', mandatory }: ShowOptions): string {
  const names = selections.flatMap(({ entry }) => entry.parameters.map(({ name }) => name));
  const near = mandatory ? [] : nearestNames(parameter.replace(/^-/, ''), names).map((name) => `-${name}`);
  const { entry, provider } = selections[0] as Selection;
  const where = provider ? ` in the ${provider} provider` : '';
  const advice = near.length > 0 ? ` Did you mean ${series(near, 'or')}?` : '';
  return `No ${mandatory ? 'mandatory ' : ''}parameter of ${entry.name}${where} matches "${parameter}".${advice}`;
}

function show(name: string, options: ShowOptions & { kind?: Kind }, command: Command): void {
  const folder = resolve(resolveSettings(command).content);
  const snapshot = readSnapshot(folder);
  const lookup = createCommandLookup(folder, snapshot);
  const found = resolveName(lookup, name.trim(), options.kind);
  const selections = found.map((entry) => select(entry, snapshot.commonParameters, options));
  const shown = selections.filter(({ sets }) => sets.length > 0 || options.parameter === undefined);
  const tell = (message: string): boolean => process.stderr.write(`${plainLine(message)}\n`);

  const page = { url: '', catalog: bareCatalog(snapshot.modules) };
  for (const { words } of [...new Set(found.map(({ module }) => module))].flatMap((module) =>
    staleNotice(module, page),
  )) {
    tell(`warning: ${sentenceText(words)}`);
  }
  if (options.json) printJson(shown.flatMap((selection) => jsonRecords(selection, options)));
  else process.stdout.write(shown.map((selection) => formatSelection(selection, options, terminalOf())).join('\n\n'));
  if (shown.length > 0) return;
  tell(found.length > 0 ? explainNoParameter(selections, options) : explainMiss(lookup, snapshot, name, options.kind));
  process.exitCode = EXIT.findings;
}

export function define(command: Command): void {
  command
    .description("Print a command's syntax and parameters from the snapshot")
    .argument('<name>', 'A command, an alias, or Module\\Name, in any case')
    .option('--syntax', 'Only the syntax of each set')
    .option('--mandatory', 'Only the mandatory parameters')
    .option('--parameter <pattern>', 'Only the parameters whose name or alias matches')
    .option('--values', 'Accepted and suggested values, and validation rules')
    .option('--provider <name>', 'The parameters as they are in this provider (default: FileSystem)')
    .option(
      '--sort <column>',
      `Sort by ${series(COLUMN_KEYS, 'or')}`,
      (typed) => columnNamed(typed) ?? refuse(COLUMN_KEYS),
    )
    .option('--descending', 'Sort from last to first')
    .option('--common', 'Also the common parameters')
    .option(
      '--kind <kind>',
      `Take the name as a ${series(KINDS, 'or')}`,
      (typed) => KINDS.find((kind) => sameName(kind, typed)) ?? refuse(KINDS),
    )
    .option('--json', 'Print one array of flat objects');
  addSettings(command, ['content', 'quiet', 'verbose']).action(show);
}
