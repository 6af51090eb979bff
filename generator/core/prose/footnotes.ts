import type { FootnoteDefinition, Nodes, PhrasingContent, RootContent } from 'mdast';
import { walk } from './markdown.ts';

export const superscript = (label: string): PhrasingContent[] => [
  { type: 'html', value: '<sup>' },
  { type: 'text', value: label },
  { type: 'html', value: '</sup>' },
];

/**
 * Numbers footnotes in the order of their first marks, and moves them to the end, as GitHub does. A note that no mark
 * refers to stays where it is, under its label, since its mark may be in another section of the help.
 * The nodes are changed in place.
 */
export function withNumberedFootnotes(prose: RootContent[]): RootContent[] {
  const root: Nodes = { type: 'root', children: prose };
  const definitions = new Map<string, FootnoteDefinition>();
  for (const [node] of walk(root)) {
    if (node.type === 'footnoteDefinition' && !definitions.has(node.identifier)) definitions.set(node.identifier, node);
  }

  const notes = new Set<FootnoteDefinition>();
  function numberMarksIn(node: Nodes): void {
    if ('children' in node) {
      for (const child of node.children) if (child.type !== 'footnoteDefinition') numberMarksIn(child);
    }
    const note = node.type === 'footnoteReference' && definitions.get(node.identifier);
    if (!note) return;
    if (!notes.has(note)) {
      notes.add(note);
      note.label = String(notes.size);
      note.identifier = note.label;
    }
    const marks = (note.data?.marks ?? 0) + 1;
    note.data = { marks };
    Object.assign(node, { identifier: note.identifier, label: note.label, data: { occurrence: marks } });
  }
  numberMarksIn(root);
  // A note may refer to further notes, which join the set while it is being read.
  for (const note of notes) numberMarksIn(note);

  function withoutNotes(node: RootContent): RootContent[] {
    if (node.type === 'footnoteReference') return node.data?.occurrence ? [node] : superscript(node.label ?? '');
    if (!('children' in node)) return [node];
    const children = node.children.flatMap(withoutNotes);
    if (node.type !== 'footnoteDefinition') return [Object.assign(node, { children })];
    if (!notes.has(node)) return [{ type: 'paragraph', children: superscript(node.label ?? '') }, ...children];
    Object.assign(node, { children });
    return [];
  }
  const text = prose.flatMap(withoutNotes);
  return notes.size > 0 ? [...text, { type: 'blockquote', data: { footnotes: true }, children: [...notes] }] : text;
}
