import type { FootnoteDefinition, Heading, Root, RootContent } from 'mdast';
import { walk, wordsOf } from '../../core/prose/markdown.ts';
import { isBareLink, nodesOf } from './nodes.ts';
import { withoutPlaceholders } from './placeholders.ts';
import { writeMarkdown } from './write-markdown.ts';

/** Maps a link's address, as written in a file, to the address that the entry stores. */
export type LinkResolver = (address: string) => string;

export interface Section {
  /** The heading's words; empty for what precedes the first heading. */
  title: string;
  heading?: Heading;
  nodes: RootContent[];
}

/** A code span with a backslash before each of its backticks. */
const ESCAPED_CODE = /(?<![\w\\])\\`([^`\s](?:[^`\n]{0,200}[^`\s])?)\\`(?!\w)/g;
/** The label of `\[label\](https://example.com)`. */
const ESCAPED_LINK = /(?<![!\\])\\\[([^[\]\n]{1,200})\\\](?=\(https?:\/\/[^\s()]+\))/g;

/** platyPS 0.x escapes the code spans and links of the comment help that it copies, and every other backtick too. */
function withoutPlatyPsEscapes(source: string, node: RootContent): string {
  if (!/\\[`[]/.test(source) || [...walk(node)].some(([{ type }]) => type === 'code' || type === 'inlineCode'))
    return source;
  return source
    .replace(ESCAPED_CODE, (_, code: string) => `\`${code.replace(/\\([<>[\]\\])/g, '$1')}\``)
    .replace(ESCAPED_LINK, '[$1]');
}

const footnoteNamesIn = (nodes: RootContent[]): string[] =>
  nodes.flatMap((block) =>
    [...walk(block)].flatMap(([node]) => (node.type === 'footnoteReference' ? node.identifier : [])),
  );

/** The tree of a help file, from which parts can be cut as their author wrote them. */
export class MarkdownDocument {
  readonly nodes: RootContent[];
  /** Sections are stored separately, so a footnote goes with each part that refers to it. */
  readonly #footnotes = new Map<string, FootnoteDefinition>();

  constructor(root: Root, readdress: LinkResolver) {
    for (const node of nodesOf(root)) if (node.type === 'link' && !isBareLink(node)) node.url = readdress(node.url);
    const footnotes = root.children.filter((node) => node.type === 'footnoteDefinition');
    const used = new Set(footnotes.length > 0 ? footnoteNamesIn(root.children) : []);
    for (const note of footnotes) if (used.delete(note.identifier)) this.#footnotes.set(note.identifier, note);
    this.nodes = root.children.filter(
      (node) => node.type !== 'footnoteDefinition' || this.#footnotes.get(node.identifier) !== node,
    );
  }

  /** The Markdown of some top-level nodes, without placeholders. */
  sourceOf(nodes: RootContent[]): string {
    const notes = new Set<RootContent>();
    const addNotesOf = (blocks: RootContent[]): void => {
      for (const note of footnoteNamesIn(blocks).flatMap((name) => this.#footnotes.get(name) ?? [])) notes.add(note);
    };
    if (this.#footnotes.size > 0) addNotesOf(nodes);
    // A set also visits what is added to it meanwhile: the footnotes of footnotes.
    for (const note of notes) addNotesOf([note]);
    return writeMarkdown([...nodes, ...notes], (source, node) =>
      node.type === 'code' ? source : withoutPlaceholders(withoutPlatyPsEscapes(source, node)).trimEnd(),
    );
  }
}

/** Splits at the headings that `startsSection` accepts. The first section has no heading, and may be empty. */
export function cutAtHeadings(
  nodes: RootContent[],
  startsSection: (title: string, heading: Heading) => boolean,
): Section[] {
  const sections: Section[] = [{ title: '', nodes: [] }];
  for (const node of nodes) {
    const title = node.type === 'heading' ? wordsOf(node).trim() : '';
    if (node.type === 'heading' && startsSection(title, node)) sections.push({ title, heading: node, nodes: [] });
    else sections.at(-1)?.nodes.push(node);
  }
  return sections;
}

export interface MarkdownFile {
  /** The fields of the front matter. */
  fields: Map<string, string>;
  document: MarkdownDocument;
}
