import { Argument, type Command } from 'commander';
import { createCommandLookup } from '../../content/command-lookup.ts';
import { compareNames, fold } from '../../core/model/names.ts';
import { wildcardMatcher } from '../../core/model/wildcard.ts';
import type { SearchIndex } from '../../core/query/search-index.ts';
import { printJson } from '../../write/terminal/text.ts';
import { addSettings } from '../flags.ts';
import { resolveName } from '../name-resolution.ts';
import { type OpenSnapshot, openSnapshot } from '../prompt/open-snapshot.ts';
import { storedIndexes } from '../prompt/stored-index.ts';

type Offer = [text: string, tip: string];

const MOST_OFFERS = 1000;

const FROM_INDEX = {
  command: ({ pages }, typed) =>
    pages.distinct
      .filter(({ kind }) => kind === 'command')
      .flatMap(({ name, module, synopsis, aliases }): Offer[] => [
        [typed.includes('\\') ? `${module}\\${name}` : name, synopsis],
        ...aliases.map((alias): Offer => [alias, name]),
      ]),
  module: ({ pages }) =>
    pages.distinct.filter(({ kind }) => kind === 'module').map(({ name, synopsis }) => [name, synopsis]),
  parameter: ({ spellings }) => spellings.distinct.map(([name]) => [name, '']),
  type: ({ traits }) => traits.distinct.map(({ type, fullType }) => [type, fullType]),
  value: ({ choices }) => choices.distinct.flat(2).map((value) => [value, '']),
} satisfies Record<string, (index: SearchIndex, typed: string) => Offer[]>;

type Subject = keyof typeof FROM_INDEX | 'provider';

async function offersOf(subject: Subject, typed: string, commands: string[], opened: OpenSnapshot): Promise<Offer[]> {
  if (subject !== 'provider' && (subject !== 'parameter' || commands.length === 0)) {
    return FROM_INDEX[subject]((await storedIndexes(opened)).index, typed);
  }
  const lookup = createCommandLookup(opened.content, opened.snapshot);
  return commands
    .flatMap((name) => resolveName(lookup, name))
    .flatMap(({ providers, parameters }): Offer[] =>
      subject === 'provider'
        ? providers.map(({ name }) => [name, ''])
        : parameters.map(({ name, type }) => [name, type]),
    );
}

async function complete(
  subject: Subject,
  typed: string,
  commands: string[],
  _: object,
  command: Command,
): Promise<void> {
  const matches = wildcardMatcher(`${typed}*`);
  const offers = (await offersOf(subject, typed, commands, await openSnapshot(command))).filter(
    ([text]) => text && matches(text),
  );
  const distinct = [...new Map(offers.toReversed().map((offer) => [fold(offer[0]), offer])).values()];
  printJson(
    distinct
      .sort((a, b) => compareNames(a[0], b[0]))
      .slice(0, MOST_OFFERS)
      .map(([text, tip]) => ({ text, tip: tip || text })),
  );
}

export function define(command: Command): void {
  addSettings(command, ['content', 'quiet', 'verbose'])
    .description('Print the names that start with some text, as JSON, for tab completion')
    .addArgument(new Argument('<subject>', 'What to complete').choices([...Object.keys(FROM_INDEX), 'provider']))
    .argument('[start]', 'What has been typed', '')
    .argument('[commands...]', 'The commands whose parameters or providers are meant')
    .action(complete);
}
