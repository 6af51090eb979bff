import type { RootContent, Text } from 'mdast';
import { sourceOf } from '../nodes.ts';

// Syntax that the parser does not know is found among the phrases of one paragraph, heading or cell. A pattern sees
// their text, in which code, a link, emphasis and an escaped character are each one OBJECT.

export const OBJECT = '\uFFFC';
/** The characters with which such syntax starts or ends. */
const MARKS = /[*=^~+[:{]/g;

declare module 'mdast' {
  interface TextData {
    isEscaped?: boolean;
  }
}

export interface PhraseMatch {
  /** The whole match and its groups, as the pattern saw them. */
  groups: (string | undefined)[];
  /** The nodes of a group. */
  nodes(group: number): RootContent[];
  /** A group as its author wrote it. */
  source(group: number): string;
  /** The node in which the match starts. */
  first: RootContent;
  /** The text of all phrases. */
  text: string;
  index: number;
}

export interface PhraseRule {
  /** It needs the flags `d` and `g`. */
  pattern: RegExp;
  /** Undefined leaves the text as it is. */
  replace(match: PhraseMatch): RootContent[] | undefined;
}

const isOpenText = (node: RootContent): node is Text => node.type === 'text' && !node.data?.isEscaped;

export const textOfPhrases = (nodes: RootContent[]): string =>
  nodes.map((node) => (isOpenText(node) ? node.value : OBJECT)).join('');

/** Gives each escaped mark of a text a node of its own, which no pattern can match. */
export function splitAtEscapes(node: RootContent): RootContent[] {
  const source = node.type === 'text' ? sourceOf(node) : '';
  if (node.type !== 'text' || !source.includes('\\')) return [node];
  // The marks of the source and of the value are in the same order, unless a character reference stands for one.
  const written = [...source.matchAll(/\\\\|(\\)?([*=^~+[:{])/g)].filter(([, , mark]) => mark);
  const found = [...node.value.matchAll(MARKS)];
  const pieces: RootContent[] = [];
  let start = 0;
  for (const [at, { index }] of found.entries()) {
    if (found.length === written.length && !written[at]?.[1]) continue;
    const escaped = { ...node, value: node.value.charAt(index), data: { ...node.data, isEscaped: true } };
    pieces.push({ ...node, value: node.value.slice(start, index) }, escaped);
    start = index + 1;
  }
  return [...pieces, { ...node, value: node.value.slice(start) }];
}

export function joinTexts(nodes: RootContent[]): RootContent[] {
  const joined: RootContent[] = [];
  for (const node of nodes) {
    const last = joined.at(-1);
    if (node.type === 'text' && last?.type === 'text')
      joined[joined.length - 1] = { ...last, value: last.value + node.value };
    else if (node.type !== 'text' || node.value) joined.push(node);
  }
  return joined;
}

export function replaceInPhrases(nodes: RootContent[], { pattern, replace }: PhraseRule): RootContent[] {
  const text = textOfPhrases(nodes);
  const matches = [...text.matchAll(pattern)];
  if (matches.length === 0) return nodes;
  let length = 0;
  const ends = nodes.map((node) => {
    length += isOpenText(node) ? node.value.length : 1;
    return length;
  });
  /** The index of the node that holds an offset. */
  function indexAt(offset: number): number {
    let [low, high] = [0, nodes.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((ends[middle] as number) > offset) high = middle;
      else low = middle + 1;
    }
    return low;
  }
  function slice(start: number, end: number): RootContent[] {
    if (start >= end) return [];
    const first = indexAt(start);
    return nodes.slice(first, indexAt(end - 1) + 1).map((node, at) => {
      const offset = ends[first + at - 1] ?? 0;
      return isOpenText(node) ? { ...node, value: node.value.slice(Math.max(start - offset, 0), end - offset) } : node;
    });
  }
  const groups: RootContent[][] = [];
  let done = 0;
  for (const match of matches) {
    const nodesIn = (group: number): RootContent[] =>
      slice(...(match.indices?.[group] ?? ([0, 0] as [number, number])));
    const replacement = replace({
      groups: [...match],
      nodes: nodesIn,
      source: (group) =>
        nodesIn(group)
          .map((node) => (node.type === 'text' ? node.value : sourceOf(node)))
          .join(''),
      first: nodes[indexAt(match.index)] as RootContent,
      text,
      index: match.index,
    });
    if (!replacement) continue;
    groups.push(slice(done, match.index), replacement);
    done = match.index + match[0].length;
  }
  return groups.length > 0 ? [...groups.flat(), ...slice(done, text.length)] : nodes;
}
