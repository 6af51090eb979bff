import type { Nodes, Root } from 'mdast';
import { DEEPEST_MARKDOWN, walk } from '../../core/prose/markdown.ts';
import { sizeInTitle } from '../../core/prose/pictures.ts';

// Markdown is changed in place, so that all around a change stays as its author wrote it.

export type Edit = [start: number, end: number, text: string];

export const startOf = (node: Nodes): number => node.position?.start.offset ?? 0;
export const endOf = (node: Nodes): number => node.position?.end.offset ?? 0;

export const destination = (address: string): string =>
  /[\s()<>\\|]/.test(address) ? `<${address.replace(/[<>\\|]/g, '\\$&').replace(/\n/g, ' ')}>` : address;

export const imageOf = (description: string, address: string, title?: string | null): string =>
  `![${description.replace(/\s+/g, ' ').replace(/[[\]\\`*_<|]/g, '\\$&')}](${destination(address)}${address && sizeInTitle(title) ? ` "${title}"` : ''})`;

/** Every node in the order of the text. It refuses a text that nests too deeply. */
export function nodesOf(root: Root): Nodes[] {
  return Array.from(walk(root), ([node, depth]) => {
    if (depth > DEEPEST_MARKDOWN) throw new Error(`it nests deeper than the limit of ${DEEPEST_MARKDOWN}`);
    return node;
  });
}

/** The addresses that references name, by identifier. */
export const definitionsIn = (nodes: Nodes[]): Map<string, string> =>
  new Map(nodes.toReversed().flatMap((node) => (node.type === 'definition' ? [[node.identifier, node.url]] : [])));

/** The edit that gives a link another address, and keeps its label. */
export function readdressed(link: Nodes & { children: Nodes[] }, address: string): Edit {
  const last = link.children.at(-1);
  return [last ? endOf(last) : startOf(link) + 1, endOf(link), `](${destination(address)})`];
}

/** The edits may not overlap. */
export function edited(text: string, unsorted: Edit[]): string {
  const edits = unsorted.toSorted(([a], [b]) => a - b);
  const pieces = edits.map(([start, , put], at) => text.slice(edits[at - 1]?.[1] ?? 0, start) + put);
  return pieces.join('') + text.slice(edits.at(-1)?.[1] ?? 0);
}
