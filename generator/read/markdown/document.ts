import type { Heading, Root, RootContent } from 'mdast';
import { parseMarkdown, walk, wordsOf } from '../../core/prose/markdown.ts';
import { applyEdits, definitionsIn, type Edit, endOf, linkAddressEdit, nodesOf, startOf } from './edits.ts';
import { withoutPlaceholders } from './placeholders.ts';

/** Maps a link's address, as written in a file, to the address that the entry stores. */
export type LinkResolver = (address: string) => string;

export interface Section {
  /** The heading's words; empty for what precedes the first heading. */
  title: string;
  heading?: Heading;
  nodes: RootContent[];
}

export const MAX_FRONT_MATTER_LENGTH = 20_000;
/** The lines between `---` and `---` or `...` at the start of a file. */
const FRONT_MATTER = /^\s*---[ \t]*\n((?:.*\n)*?)(?:---|\.\.\.)[ \t]*(?:\n|$)/;
/** Comments, or an anchor such as `<a id="top"></a>`. */
const INVISIBLE_HTML = /^(<!--((?!-->).)*-->\s*)+$|^<a (id|name)="[^"]*" ?(\/>|><\/a>)$/s;

/** The `key: value` lines of a text, by key in lower case. What PlatyPS writes there is often not valid YAML. */
export function fieldsOf(text: string): Map<string, string> {
  const fields = [...text.matchAll(/^([A-Za-z][\w .]{0,60}):(.*)$/gm)];
  return new Map(
    fields.map(([, key = '', value = '']) => [key.trim().toLowerCase(), value.trim().replace(/^(['"])(.*)\1$/, '$2')]),
  );
}

export function splitFrontMatter(text: string): { fields: Map<string, string>; body: string } {
  const [all = '', frontMatter = ''] = FRONT_MATTER.exec(text.slice(0, MAX_FRONT_MATTER_LENGTH)) ?? [];
  return { fields: fieldsOf(frontMatter), body: text.slice(all.length) };
}

/** Sections are stored separately, so each reference link gets its address inline. Comments are removed. */
function editsOf(root: Root, text: string, readdress: LinkResolver): Edit[] {
  const nodes = nodesOf(root);
  const definitions = definitionsIn(nodes);
  return nodes.flatMap((node): Edit[] => {
    const [start, end] = [startOf(node), endOf(node)];
    if (node.type === 'definition' || (node.type === 'html' && INVISIBLE_HTML.test(node.value)))
      return [[start, end, '']];
    if ((node.type !== 'link' && node.type !== 'linkReference') || text[start] !== '[') return [];
    const address = readdress(node.type === 'link' ? node.url : (definitions.get(node.identifier) ?? ''));
    return node.type === 'link' && address === node.url ? [] : [linkAddressEdit(node, address)];
  });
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

/** A Markdown file's body, from which parts can be cut as their author wrote them. */
export class MarkdownDocument {
  readonly nodes: RootContent[];
  readonly #text: string;

  constructor(written: string, readdress: LinkResolver) {
    const root = parseMarkdown(written, true);
    const edits = editsOf(root, written, readdress);
    this.#text = applyEdits(written, edits);
    this.nodes = (edits.length > 0 ? parseMarkdown(this.#text, true) : root).children;
  }

  /** The Markdown of some top-level nodes, without placeholders. */
  sourceOf(nodes: RootContent[]): string {
    const blocks = nodes.map((node) => {
      const start = startOf(node);
      // A block's indentation is part of it.
      const lineStart = start === 0 ? 0 : this.#text.lastIndexOf('\n', start - 1) + 1;
      const source = this.#text.slice(lineStart, endOf(node));
      return (node.type === 'code' ? source : withoutPlaceholders(withoutPlatyPsEscapes(source, node))).trimEnd();
    });
    return blocks.filter(Boolean).join('\n\n');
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
