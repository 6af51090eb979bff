import type { CommandEntry } from '../../core/model/entry.ts';
import type { Example, HelpLink, ParameterClaim, TypeNote } from '../../core/model/help.ts';

export interface ParameterHelp {
  description: string;
  /** Absent for a comment above the parameter, which cannot drift from it. */
  claim?: ParameterClaim;
  wildcards?: boolean;
  default?: string;
}

/** One command's help from one source. Its prose is Markdown if the source is, and else plain text. */
export interface CommandHelp {
  source: NonNullable<CommandEntry['helpSource']>;
  synopsis: string;
  description: string;
  notes: string;
  /** By folded name. */
  parameters: Map<string, ParameterHelp>;
  examples: Example[];
  inputs: TypeNote[];
  outputs: TypeNote[];
  links: HelpLink[];
  keywords: string[];
  /** The address of this help on the web. */
  online?: string;
}

export const emptyHelp = (source: CommandHelp['source']): CommandHelp => ({
  source,
  synopsis: '',
  description: '',
  notes: '',
  parameters: new Map(),
  examples: [],
  inputs: [],
  outputs: [],
  links: [],
  keywords: [],
});

// PlatyPS describes these by itself, also in a file that nobody has filled in.
const DESCRIBED_BY_TOOL = new Set(['whatif', 'confirm', 'first', 'skip', 'includetotalcount']);

/** Whether an author has written any of it. */
export const hasProse = (help: CommandHelp): boolean =>
  Boolean(help.synopsis || help.description || help.notes || help.examples.length) ||
  [...help.inputs, ...help.outputs].some(({ description }) => description) ||
  [...help.parameters].some(([name, { description, claim }]) => description && claim && !DESCRIBED_BY_TOOL.has(name));

const PLACEHOLDER = /\{\{\s*(?:(?:Fill|Add|Insert|Manually)\b[^{}]*|[^{}]{0,100}Placeholder\s*)\}\}/g;

/** What PlatyPS leaves for the author to fill in is no help. */
export const withoutPlaceholders = (text: string): string =>
  text.includes('{{') ? text.replace(PLACEHOLDER, '') : text;

export const joinParagraphs = (paragraphs: string[]): string => paragraphs.filter(Boolean).join('\n\n');

/** "----- Example 1: Every room -----" is "Every room"; the page numbers the examples itself. */
export function exampleTitle(written: string): string {
  const words = withoutPlaceholders(written).split(/\s+/).join(' ');
  const title = words.replace(/^[- ]*-{2}|(?<!-)-{2,} ?$/g, '').trim();
  return title.replace(/^(example|beispiel|exemple|ejemplo|esempio|exemplo)( ?#?\d+\b|$|(?= ?:)) ?[-–—:.]* ?/i, '');
}
