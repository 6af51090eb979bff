import type { Nodes, Root } from 'mdast';
import { MAX_MARKDOWN_DEPTH, walk } from '../../core/prose/markdown.ts';
import { sizeInTitle } from '../../core/prose/pictures.ts';

// Markdown is edited by offsets, so that the text around an edit stays as its author wrote it.

export type Edit = [start: number, end: number, text: string];

export const startOf = (node: Nodes): number => node.position?.start.offset ?? 0;
export const endOf = (node: Nodes): number => node.position?.end.offset ?? 0;

/** An address as the destination of a Markdown link, in angle brackets where it needs them. */
export const destination = (address: string): string =>
  /[\s()<>\\|]/.test(address) ? `<${address.replace(/[<>\\|]/g, '\\$&').replace(/\n/g, ' ')}>` : address;

/** The Markdown for a picture. The title is kept only if it gives a size. */
export function imageOf(description: string, address: string, title?: string | null): string {
  const label = description.replace(/\s+/g, ' ').replace(/[[\]\\`*_<|]/g, '\\$&');
  const size = address && sizeInTitle(title) ? ` "${title}"` : '';
  return `![${label}](${destination(address)}${size})`;
}

/** Every node in the order of the text. It refuses a text that nests too deeply. */
export function nodesOf(root: Root): Nodes[] {
  return Array.from(walk(root), ([node, depth]) => {
    if (depth > MAX_MARKDOWN_DEPTH) throw new Error(`it nests deeper than the limit of ${MAX_MARKDOWN_DEPTH}`);
    return node;
  });
}

/** The addresses that references name, by identifier. */
export const definitionsIn = (nodes: Nodes[]): Map<string, string> =>
  new Map(nodes.toReversed().flatMap((node) => (node.type === 'definition' ? [[node.identifier, node.url]] : [])));

/** The edit that gives a link another address, and keeps its label. */
export function linkAddressEdit(link: Nodes & { children: Nodes[] }, address: string): Edit {
  const last = link.children.at(-1);
  return [last ? endOf(last) : startOf(link) + 1, endOf(link), `](${destination(address)})`];
}

/** Applies the edits, which must not overlap. */
export function applyEdits(text: string, unsorted: Edit[]): string {
  const edits = unsorted.toSorted(([a], [b]) => a - b);
  const pieces = edits.map(([start, , replacement], at) => text.slice(edits[at - 1]?.[1] ?? 0, start) + replacement);
  return pieces.join('') + text.slice(edits.at(-1)?.[1] ?? 0);
}
