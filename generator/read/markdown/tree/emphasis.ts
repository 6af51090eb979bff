import type { PhrasingContent, RootContent } from 'mdast';
import { textNode } from '../../../core/prose/tree.ts';
import type { Dialect } from '../dialect.ts';
import { sourceOf, trimmed } from '../nodes.ts';
import { type PhraseRule, replaceInPhrases, textOfPhrases } from './phrases.ts';

// CommonMark wants a space outside a `**` that has punctuation inside it. Chinese, Japanese and Korean have no such
// spaces, and MkDocs has no such rule, so the parser leaves these marks as text or pairs the wrong ones.

const CJK = /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Hangul}\u3000-\u303F\uFF00-\uFFEF]/u;
const CJK_PUNCTUATION = /[\u3000-\u303F\uFF01-\uFF0F\uFF1A-\uFF20\uFF3B-\uFF40\uFF5B-\uFF65“”‘’…]/;

/** MkDocs also allows a blank before the closing mark: `**Note: **`. */
const MKDOCS_STRONG = /(?<!\*)\*\*(?![\s*])(.{1,1000}?)(?<!\*)\*\*(?!\*)/dgs;

const KINDS = [
  { type: 'strong', mark: '**', pattern: /(?<!\*)\*\*(?![\s*])(.{1,1000}?)(?<![\s*])\*\*(?!\*)/dgs },
  { type: 'delete', mark: '~~', pattern: /(?<!~)~~(?![\s~])(.{1,1000}?)(?<![\s~])~~(?!~)/dgs },
  { type: 'emphasis', mark: '*', pattern: /(?<!\*)\*(?![\s*])([^*]{1,1000}?)(?<!\s)\*(?!\*)/dg },
] as const;

/** Puts the marks of some phrases back as text. */
export const withMarksAsText = (
  nodes: RootContent[],
  mark: string,
  wanted: (node: RootContent) => boolean,
): RootContent[] =>
  nodes.flatMap((node) =>
    wanted(node) && 'children' in node ? [textNode(mark), ...node.children, textNode(mark)] : node,
  );

/** Pairs the marks of a paragraph again, from left to right, if the parser has left some over. */
export function withEmphasisPaired(phrases: RootContent[], { site }: Dialect): RootContent[] {
  let nodes = phrases;
  for (const { type, mark, pattern } of KINDS) {
    const text = textOfPhrases(nodes);
    if (!text.includes(mark)) continue;
    const isMkDocsStrong = site === 'mkdocs' && type === 'strong';
    if (!isMkDocsStrong && !CJK.test(text)) continue;
    const rule: PhraseRule = {
      pattern: isMkDocsStrong ? MKDOCS_STRONG : pattern,
      replace({ groups: [all = '', inside = ''], nodes: nodesIn, text: whole, index }) {
        const edges = inside.charAt(0) + inside.slice(-1);
        const around = whole.charAt(index - 1) + whole.charAt(index + all.length);
        // A single asterisk is also a wildcard: `Get-*和Set-*`.
        const isMeant = type === 'emphasis' ? CJK_PUNCTUATION.test(edges) : isMkDocsStrong || CJK.test(edges + around);
        const blank = /\s$/.test(inside) ? [textNode(' ')] : [];
        return isMeant ? [{ type, children: trimmed(nodesIn(1)) as PhrasingContent[] }, ...blank] : undefined;
      },
    };
    const asText = withMarksAsText(nodes, mark, (node) => node.type === type && sourceOf(node).startsWith(mark));
    const fromText = replaceInPhrases(asText, rule);
    const countIn = (some: RootContent[]): number => textOfPhrases(some).split(mark).length;
    const fromRest = replaceInPhrases(nodes, rule);
    nodes = countIn(fromText) < countIn(nodes) && countIn(fromText) <= countIn(fromRest) ? fromText : fromRest;
  }
  return nodes;
}
