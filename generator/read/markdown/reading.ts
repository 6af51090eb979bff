import type { Nodes, RootContent } from 'mdast';
import type { Dialect } from './dialect.ts';
import { type Origin, originAt } from './nodes.ts';

export interface SourceLine {
  text: string;
  origin: Origin;
}

/** What the steps of the pipeline share while they read one file. */
export interface Reading {
  dialect: Dialect;
  isMdx: boolean;
  /** The fields of the page's front matter. */
  fields: Map<string, string>;
  /** The addresses of reference links, by their identifier. */
  definitions: Map<string, { url: string; title?: string | null }>;
  /** What MDX imports: the address of each name. */
  imports: Map<string, string>;
  /** Reports something that is not on the page, in a sentence without its full stop. */
  report(sentence: string, origin: Origin | undefined): void;
  /** Reports a sentence for the first place of the whole run only. */
  reportOnce(sentence: string, origin: Origin | undefined): void;
  /** The lines of another file; undefined, with a notice, if the file cannot be included. */
  includeLines(address: string, at: Origin | undefined, options?: IncludeOptions): SourceLine[] | undefined;
  /** The finished blocks of another Markdown file. */
  includeBlocks(address: string, at: Origin | undefined): RootContent[];
}

export interface IncludeOptions {
  /** The text is shown as code, so it may be the page's own file. */
  asCode?: boolean;
  isSnippet?: boolean;
}

/** The lines of a text whose first line has the given origin. */
export const sourceLinesOf = (text: string, first: Origin): SourceLine[] =>
  text.split('\n').map((line, at) => ({ text: line, origin: { ...first, line: first.line + at } }));

/** The lines of a text that starts `skipped` lines into the source of a node. */
export const linesOfNode = (node: Nodes, text: string, skipped = 0): SourceLine[] =>
  text.split('\n').map((line, at) => ({ text: line, origin: originAt(node, skipped + at) as Origin }));

export const joinLines = (lines: SourceLine[]): string => lines.map(({ text }) => text).join('\n');
