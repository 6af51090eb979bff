import type { CommandEntry, Entry } from '../model/entry.ts';
import type { Example, HelpFormat } from '../model/help.ts';
import { isCommand } from '../model/names.ts';
import { namesUsedBy } from '../model/script.ts';
import { summaryLineOf } from '../model/summary-line.ts';
import { abridged } from '../model/wording.ts';
import { plainWords, printable } from '../prose/tree.ts';
import { type SymbolUse, symbolsOf } from './symbols.ts';
import { callTermOf } from './task-index.ts';
import { textTerms } from './words.ts';

const LONGEST_SYNOPSIS = 400;
const START_OF_DESCRIPTION = 400;
const LONGEST_EXAMPLE_TITLE = 90;
const MOST_EXAMPLES = 30;
const MOST_VALUES = 40;

/** The text of an entry that search by task indexes. Every string holds terms separated by spaces. */
export interface TaskText {
  synopsis: string;
  description: string;
  examples: string;
  parameters: string;
  /** The keywords from the entry's help or manifest, not those of the `keywords` setting. */
  keywords: string;
  /** The titles of the examples, as results show them. */
  titles: string[];
  symbols: SymbolUse[];
}

/** Any kind of entry is found by its synopsis and the start of its body. */
export const synopsisOf = (entry: Entry): string =>
  entry.kind === 'module' ? plainWords(entry.description, 'text') : plainWords(summaryLineOf(entry), entry.helpFormat);

const startOf = (text: string, format: HelpFormat, length: number): string =>
  abridged(plainWords(text.slice(0, 2 * length), format), length);

/** Comment-based help has no example titles, so the start of the remark, or else of the code, stands in. */
function titleOf({ title, parts }: Example, format: HelpFormat): string {
  const [remark, code] = ['prose', 'code'].map((wanted) => parts.find(({ kind }) => kind === wanted)?.text ?? '');
  return title || !remark
    ? abridged(printable(title || (code as string)), LONGEST_EXAMPLE_TITLE)
    : startOf(remark, format, LONGEST_EXAMPLE_TITLE);
}

const parameterWords = ({ parameters }: CommandEntry): string[] =>
  parameters.flatMap(({ name, values, suggestions }) => [name, ...[...values, ...suggestions].slice(0, MOST_VALUES)]);

const distinctTerms = (texts: string[]): string => [...new Set(textTerms(texts.join(' ')))].join(' ');

/** What a script calls weighs as little as parameters do. */
function parameterTerms(command: CommandEntry): string {
  const words = distinctTerms([...parameterWords(command), ...namesUsedBy(command.script)]);
  return [words, ...(command.script?.calls ?? []).map(callTermOf)].join(' ');
}

export function taskTextOf(entry: Entry): TaskText {
  const command = isCommand(entry) ? entry : undefined;
  const titles = command?.examples.slice(0, MOST_EXAMPLES).map((example) => titleOf(example, entry.helpFormat)) ?? [];
  return {
    synopsis: textTerms(abridged(synopsisOf(entry), LONGEST_SYNOPSIS)).join(' '),
    description: textTerms(startOf(entry.body, entry.helpFormat, START_OF_DESCRIPTION)).join(' '),
    examples: textTerms(titles.join(' ')).join(' '),
    parameters: command ? parameterTerms(command) : '',
    keywords: distinctTerms(command?.keywords ?? (entry.kind === 'module' ? entry.tags : [])),
    titles,
    symbols: symbolsOf(entry),
  };
}
