import type { Heading, Nodes, Root, RootContent } from 'mdast';
import { DEEPEST_MARKDOWN, parseMarkdown, walk, wordsOf } from '../../core/prose/markdown.ts';
import { withoutPlaceholders } from './command-help.ts';

/** Gives the address that an entry is to hold for a link's address in a file. */
export type Readdress = (address: string) => string;

export interface Section {
  /** The heading's words; empty for what precedes the first heading. */
  title: string;
  heading?: Heading;
  nodes: RootContent[];
}

type Edit = [start: number, end: number, text: string];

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

const startOf = (node: Nodes): number => node.position?.start.offset ?? 0;
const endOf = (node: Nodes): number => node.position?.end.offset ?? 0;
const destination = (address: string): string =>
  /[\s()<>\\|]/.test(address) ? `<${address.replace(/[<>\\|]/g, '\\$&')}>` : address;

/** Sections are stored apart, so each link must carry its own address. Comments go. */
function editsOf(root: Root, text: string, readdress: Readdress): Edit[] {
  const nodes = [];
  for (const [node, depth] of walk(root)) {
    if (depth > DEEPEST_MARKDOWN) throw new Error(`it nests deeper than the limit of ${DEEPEST_MARKDOWN}`);
    nodes.push(node);
  }
  const defined = new Map(
    nodes.toReversed().flatMap((node) => (node.type === 'definition' ? [[node.identifier, node.url]] : [])),
  );
  return nodes.flatMap((node): Edit[] => {
    const [start, end] = [startOf(node), endOf(node)];
    if (node.type === 'definition' || (node.type === 'html' && UNSEEN.test(node.value))) return [[start, end, '']];
    if (node.type === 'imageReference') {
      return [
        [start, end, `![${node.alt?.replace(/[[\]\\]/g, '\\$&')}](${destination(defined.get(node.identifier) ?? '')})`],
      ];
    }
    if ((node.type !== 'link' && node.type !== 'linkReference') || text[start] !== '[') return [];
    const address = readdress(node.type === 'link' ? node.url : (defined.get(node.identifier) ?? ''));
    if (node.type === 'link' && address === node.url) return [];
    const last = node.children.at(-1);
    return [[last ? endOf(last) : start + 1, end, `](${destination(address)})`]];
  });
}

/** A Markdown file's body, from which parts can be cut as their author wrote them. */
export class MarkdownDocument {
  readonly nodes: RootContent[];
  readonly #text: string;

  constructor(written: string, readdress: Readdress) {
    const root = parseMarkdown(written, true);
    const edits = editsOf(root, written, readdress).sort(([a], [b]) => a - b);
    const pieces = edits.map(([start, , text], at) => written.slice(edits[at - 1]?.[1] ?? 0, start) + text);
    this.#text = pieces.join('') + written.slice(edits.at(-1)?.[1] ?? 0);
    this.nodes = (edits.length > 0 ? parseMarkdown(this.#text, true) : root).children;
  }

  /** The Markdown of some top-level nodes, without placeholders. */
  sourceOf(nodes: RootContent[]): string {
    const blocks = nodes.map((node) => {
      const start = startOf(node);
      // A block's indentation is part of it.
      const lineStart = start === 0 ? 0 : this.#text.lastIndexOf('\n', start - 1) + 1;
      const source = this.#text.slice(lineStart, endOf(node));
      return (node.type === 'code' ? source : withoutPlaceholders(source)).trimEnd();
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
