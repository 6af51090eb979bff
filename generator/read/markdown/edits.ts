import type { Nodes } from 'mdast';
import { endOf, startOf } from './nodes.ts';

// Markdown is edited by offsets, so that the text around an edit stays as its author wrote it.

export type Edit = [start: number, end: number, text: string];

/** An address as the destination of a Markdown link, in angle brackets where it needs them. */
export const destination = (address: string): string =>
  /[\s()<>\\|]/.test(address) ? `<${address.replace(/[<>\\|]/g, '\\$&').replace(/\n/g, ' ')}>` : address;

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
