import type { Heading, Root, RootContent } from 'mdast';
import { parseMarkdown, walk, wordsOf } from '../../core/prose/markdown.ts';
import { definitionsIn, type Edit, edited, endOf, nodesOf, readdressed, startOf } from './edits.ts';
import { withoutPlaceholders } from './placeholders.ts';

/** Gives the address that an entry is to hold for a link's address in a file. */
export type Readdress = (address: string) => string;

export interface Section {
  /** The heading's words; empty for what precedes the first heading. */
  title: string;
  heading?: Heading;
  nodes: RootContent[];
}

const FRONT_MATTER = /^\s*---[ \t]*\n((?:.*\n)*?)(?:---|\.\.\.)[ \t]*(?:\n|$)/;
const UNSEEN = /^(<!--((?!-->).)*-->\s*)+$|^<a (id|name)="[^"]*" ?(\/>|><\/a>)$/s;

/** The `key: value` lines of a text, by key in lower case. What PlatyPS writes there is often not valid YAML. */
export function fieldsOf(text: string): Map<string, string> {
  const fields = [...text.matchAll(/^([A-Za-z][\w .]{0,60}):(.*)$/gm)];
  return new Map(
    fields.map(([, key = '', value = '']) => [key.trim().toLowerCase(), value.trim().replace(/^(['"])(.*)\1$/, '$2')]),
  );
}

export function splitFrontMatter(text: string): { fields: Map<string, string>; body: string } {
  const [all = '', matter = ''] = FRONT_MATTER.exec(text.slice(0, 20_000)) ?? [];
  return { fields: fieldsOf(matter), body: text.slice(all.length) };
}

/** Sections are stored apart, so each link must carry its own address. Comments go. */
function editsOf(root: Root, text: string, readdress: Readdress): Edit[] {
  const nodes = nodesOf(root);
  const defined = definitionsIn(nodes);
  return nodes.flatMap((node): Edit[] => {
    const [start, end] = [startOf(node), endOf(node)];
    if (node.type === 'definition' || (node.type === 'html' && UNSEEN.test(node.value))) return [[start, end, '']];
    if ((node.type !== 'link' && node.type !== 'linkReference') || text[start] !== '[') return [];
    const address = readdress(node.type === 'link' ? node.url : (defined.get(node.identifier) ?? ''));
    return node.type === 'link' && address === node.url ? [] : [readdressed(node, address)];
  });
}

const ESCAPED_CODE = /(?<![\w\\])\\`([^`\s](?:[^`\n]{0,200}[^`\s])?)\\`(?!\w)/g;
const ESCAPED_LINK = /(?<![!\\])\\\[([^[\]\n]{1,200})\\\](?=\(https?:\/\/[^\s()]+\))/g;

/** platyPS 0.x escapes the code spans and links of the comment help that it copies, and every other backtick too. */
function withEscapedMarks(source: string, node: RootContent): string {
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

  constructor(written: string, readdress: Readdress) {
    const root = parseMarkdown(written, true);
    const edits = editsOf(root, written, readdress);
    this.#text = edited(written, edits);
    this.nodes = (edits.length > 0 ? parseMarkdown(this.#text, true) : root).children;
  }

  /** The Markdown of some top-level nodes, without placeholders. */
  sourceOf(nodes: RootContent[]): string {
    const blocks = nodes.map((node) => {
      const start = startOf(node);
      // A block's indentation is part of it.
      const lineStart = start === 0 ? 0 : this.#text.lastIndexOf('\n', start - 1) + 1;
      const source = this.#text.slice(lineStart, endOf(node));
      return (node.type === 'code' ? source : withoutPlaceholders(withEscapedMarks(source, node))).trimEnd();
    });
    return blocks.filter(Boolean).join('\n\n');
  }
}

/** Cuts at the headings that `starts` picks. The first section, which may be empty, has none. */
export function cutAtHeadings(nodes: RootContent[], starts: (title: string, heading: Heading) => boolean): Section[] {
  const sections: Section[] = [{ title: '', nodes: [] }];
  for (const node of nodes) {
    const title = node.type === 'heading' ? wordsOf(node).trim() : '';
    if (node.type === 'heading' && starts(title, node)) sections.push({ title, heading: node, nodes: [] });
    else sections.at(-1)?.nodes.push(node);
  }
  return sections;
}

export interface MarkdownFile {
  /** Of its front matter. */
  fields: Map<string, string>;
  document: MarkdownDocument;
}
