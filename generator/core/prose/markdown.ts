import GithubSlugger from 'github-slugger';
import type { Nodes, Root } from 'mdast';
import { markdownToMdast } from 'satteri';

/** GitHub's flavour, with quotes and dashes left as they were typed. */
const FEATURES = { gfm: true, frontmatter: false, math: false, smartPunctuation: false };

export const parseMarkdown = (text: string, position = false): Root =>
  markdownToMdast(text, { features: FEATURES, position }) as Root;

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

/** Whether a node of a page's prose, whose depth is limited, is of this type or has one inside. */
export const holds = (node: Nodes, type: Nodes['type']): boolean =>
  node.type === type || ('children' in node && node.children.some((child) => holds(child, type)));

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

/** The headings of a text at which a link can aim, as GitHub names them. */
export function headingSlugs(markdown: string): Set<string> {
  const slugger = new GithubSlugger();
  const headings = [...walk(parseMarkdown(markdown))].filter(
    ([node, depth]) => node.type === 'heading' && depth < DEEPEST_MARKDOWN,
  );
  return new Set(headings.map(([node]) => wordsOf(node).trim()).flatMap((words) => (words ? slugger.slug(words) : [])));
}
