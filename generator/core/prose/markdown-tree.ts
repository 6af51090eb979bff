import type { Heading, Nodes } from 'mdast';

/** How every Markdown text is parsed: GitHub's flavour, with quotes and dashes left as they were typed. */
export const MARKDOWN_FEATURES = { gfm: true, frontmatter: false, math: false, smartPunctuation: false };

export const DEEPEST_MARKDOWN = 64;

/** Every node in the order of the text. It does not recurse, since a text may nest deeper than the stack. */
export function* walk(root: Nodes): Generator<[node: Nodes, depth: number]> {
  const waiting: [Nodes, number][] = [[root, 0]];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    yield next;
    const [node, depth] = next;
    if ('children' in node) for (const child of node.children.toReversed()) waiting.push([child, depth + 1]);
  }
}

/** The words of a node, without its marks. */
export function wordsOf(root: Nodes): string {
  let words = '';
  for (const [node] of walk(root)) {
    if ('value' in node) words += node.value;
    else if (node.type === 'image') words += node.alt ?? '';
    else if (node.type === 'break' || (node.type === 'paragraph' && words)) words += '\n';
  }
  return words;
}

export const headingsIn = (root: Nodes): Heading[] =>
  [...walk(root)].flatMap(([node, depth]) => (node.type === 'heading' && depth < DEEPEST_MARKDOWN ? [node] : []));
