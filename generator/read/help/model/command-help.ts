import type { CommandEntry } from '../../../core/model/entry.ts';
import type { DocumentedParameter, Example, HelpLink, TypeNote } from '../../../core/model/help.ts';
import { withoutPlaceholders } from '../../markdown/placeholders.ts';

export interface ParameterHelp {
  description: string;
  /** What the help states about the parameter, for `check` to compare with the code. Absent for a comment above it. */
  claim?: DocumentedParameter;
  wildcards?: boolean;
  default?: string;
  appliesTo?: string;
}

/** One command's help from one source. Its prose is Markdown if the source is, and else plain text. */
export interface CommandHelp {
  source: NonNullable<CommandEntry['helpSource']>;
  synopsis: string;
  preamble: string;
  description: string;
  notes: string;
  /** By folded name. */
  parameters: Map<string, ParameterHelp>;
  examples: Example[];
  inputs: TypeNote[];
  outputs: TypeNote[];
  links: HelpLink[];
  keywords: string[];
  component?: string;
  functionality?: string;
  /** The address of this help on the web. */
  online?: string;
  /** The language of the help's file, unless that is English or unknown. */
  language?: string;
  misplaced?: CommandEntry['misplacedHelp'];
}

export const emptyHelp = (source: CommandHelp['source']): CommandHelp => ({
  source,
  synopsis: '',
  preamble: '',
  description: '',
  notes: '',
  parameters: new Map(),
  examples: [],
  inputs: [],
  outputs: [],
  links: [],
  keywords: [],
});

// PlatyPS writes a description for these parameters even in a file that nobody has filled in.
const DESCRIBED_BY_TOOL = new Set(['whatif', 'confirm', 'first', 'skip', 'includetotalcount']);

/** Whether the help has any text that an author wrote. */
export const hasProse = (help: CommandHelp): boolean =>
  Boolean(help.synopsis || help.description || help.notes || help.examples.length) ||
  [...help.inputs, ...help.outputs].some(({ description }) => description) ||
  [...help.parameters].some(([name, { description, claim }]) => description && claim && !DESCRIBED_BY_TOOL.has(name));

export const joinParagraphs = (paragraphs: string[]): string => paragraphs.filter(Boolean).join('\n\n');

const SURROUNDING_DASHES = /^[- ]*-{2}|(?<!-)-{2,} ?$/g;
// "Example 1: ", "Beispiel #2 - ", or the bare word.
const EXAMPLE_NUMBER = /^(example|beispiel|exemple|ejemplo|esempio|exemplo)( ?#?\d+\b|$|(?= ?:)) ?[-–—:.]* ?/i;

/** "----- Example 1: Every room -----" is "Every room"; the page numbers the examples itself. */
export function exampleTitle(written: string): string {
  const words = withoutPlaceholders(written).split(/\s+/).join(' ');
  return words.replace(SURROUNDING_DASHES, '').trim().replace(EXAMPLE_NUMBER, '');
}

/** A bulleted list in plain text. Each item is a name in backticks, a colon and a description. */
export const namedList = (items: { name: string; description: string }[]): string =>
  items
    .filter(({ name, description }) => name || description)
    .map(({ name, description }) => [name && `\`${name}\``, description].filter(Boolean).join(': '))
    .map((item) => `- ${item.replaceAll('\n', '\n  ')}`)
    .join('\n');

/** The errors that a command may give, as a part of its notes. */
export function errorsText(errors: { name: string; description: string }[]): string {
  const list = namedList(errors);
  return list && `## Errors\n\n${list}`;
}
