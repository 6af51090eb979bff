import type { Heading, RootContent } from 'mdast';
import { wordsOf } from '../../../core/prose/markdown.ts';
import { lineText, ONLY_HTML_COMMENTS, textNode } from '../../../core/prose/tree.ts';
import { withEmoji } from '../emoji.ts';
import {
  BLOCK_CONTAINER,
  INLINE_TAG,
  isAnchor,
  type Parent,
  sourceOf,
  TITLE_MARK,
  trimmed,
  withChildren,
} from '../nodes.ts';
import type { Reading } from '../reading.ts';
import { withEmphasisPaired, withMarksAsText } from './emphasis.ts';
import { includedPhrases, learnRules } from './learn.ts';
import { mdxComments } from './mdx.ts';
import { asInMkDocs, mkDocsRules, wrapperRules } from './mkdocs.ts';
import { joinTexts, type PhraseRule, replaceInPhrases, splitAtEscapes } from './phrases.ts';

// The second transform: syntax within a paragraph, heading or cell that the parser takes for text.

/** Every rule starts with one of these, so most text needs no rule. */
const ANY_MARK = /[*=^~{[]|\+\+|:[:\w+-]/;
// `<!-- #include "file.md" -->` (markdown-include and web servers) or `<!-- @include: file.md -->` (VitePress).
const INCLUDE_COMMENT = /^<!-- ?(?:#include (?:file=)?"([^"]{1,500}\.md)"|@include: ?(\S{1,500}\.md)) ?-->$/i;
/** `[[Page name]]` or `[[label|Page name]]`, but not PowerShell's `[[-Path] <string>]` or `List[[string]]`. */
const WIKI_LINK = /(?<![\w`\]])\[\[(?:([^[\]|\n]{1,200})\|)?([\p{L}\p{N}][^[\]|\n\uFFFC]{0,200})\]\](?![[\]])/dgu;

const wikiLinks: PhraseRule = {
  pattern: WIKI_LINK,
  replace({ groups: [, label, page = ''], nodes, first }) {
    const url = page.trim().replaceAll(' ', '-');
    const data = { origin: first.data?.origin, wiki: true };
    return [{ type: 'link', url, children: nodes(label ? 1 : 2), data } as RootContent];
  },
};

/** `![A crate](my crate.svg)`: MkDocs allows spaces in an address. It captures the `!`, the label and the address. */
const SPACED_ADDRESS = /(!?)\[([^[\]]{0,500})\]\( *([^()"'\n]{1,500}?)(?: +(?:"[^"]*"|'[^']*'))? *\)/dg;

const spacedAddresses: PhraseRule = {
  pattern: SPACED_ADDRESS,
  replace({ groups: [, mark], nodes, source, first }) {
    const [url, data] = [source(3), { origin: first.data?.origin }];
    if (!url.includes(' ')) return undefined;
    return [
      (mark
        ? { type: 'image', url, alt: source(2), data }
        : { type: 'link', url, children: nodes(2), data }) as RootContent,
    ];
  },
};

function applyRules(phrases: RootContent[], parent: string, reading: Reading): RootContent[] {
  const { dialect } = reading;
  // In MkDocs, one tilde strikes nothing through.
  const isSingleTilde = (node: RootContent): boolean => node.type === 'delete' && /^~[^~]/.test(sourceOf(node));
  const written = dialect.site === 'mkdocs' ? withMarksAsText(phrases, '~', isSingleTilde) : phrases;
  if (!written.some((node) => node.type === 'text' && ANY_MARK.test(node.value))) return written;
  const hasWikiLinks = dialect.site === 'none' && parent !== 'link';
  const rules = [
    ...(reading.isMdx ? [mdxComments] : []),
    ...(dialect.site === 'mkdocs' ? [spacedAddresses] : []),
    ...mkDocsRules(reading, parent),
    ...(hasWikiLinks ? [wikiLinks] : []),
    ...wrapperRules(reading),
    ...learnRules(reading),
  ];
  return withEmphasisPaired(rules.reduce(replaceInPhrases, written.flatMap(splitAtEscapes)), dialect);
}

/** A heading's words, without the tags that a page does not show. */
export const shownWords = (heading: Heading): string =>
  lineText(
    heading.children.map((node) =>
      node.type === 'html' && !INLINE_TAG.test(node.value) ? textNode(node.value) : node,
    ),
  );

function withEmojiIn(node: RootContent): void {
  if (node.type === 'text' && node.value.includes(':')) node.value = withEmoji(node.value);
  if ('children' in node) for (const child of node.children) withEmojiIn(child);
}

/** Kramdown puts its table of contents in the place of a list's only item, if `{:toc}` follows that item. */
const isTableOfContents = (node: RootContent): boolean =>
  node.type === 'list' && node.children.length === 1 && /^[^\n]*\n\{:toc\}$/.test(wordsOf(node));

/** `finished` holds the blocks of included files, which their own reading has transformed. */
export function withInlineSyntax(nodes: RootContent[], reading: Reading, finished: WeakSet<object>): RootContent[] {
  return nodes.flatMap((node, at): RootContent[] => {
    if (finished.has(node)) return [node];
    if (node.type === 'html') {
      const address = INCLUDE_COMMENT.exec(node.value)?.slice(1).join('');
      if (address && node.data?.isBlock) return reading.includeBlocks(address, node.data.origin);
      if (address) return includedPhrases(address, node.data?.origin, reading);
      const marksTitle = TITLE_MARK.test(node.value) && /^(strong|html)$/.test(nodes[at - 1]?.type ?? '');
      return ONLY_HTML_COMMENTS.test(node.value) && !marksTitle ? [] : [node];
    }
    if (reading.dialect.site === 'mkdocs' && !('children' in node)) return [asInMkDocs(node, reading)];
    if (isTableOfContents(node)) return [];
    if (!('children' in node)) return [node];
    const inner = withInlineSyntax(node.children, reading, finished);
    const holdsPhrases = !BLOCK_CONTAINER.test(node.type) && !/^(list|table|tableRow)$/.test(node.type);
    if (!holdsPhrases) return withChildren(node as RootContent & Parent, inner);
    const phrases = joinTexts(applyRules(inner, node.type, reading));
    const isLine = /^(paragraph|heading|tableCell)$/.test(node.type) || (node.type === 'strong' && phrases.length > 0);
    const result = withChildren(node as RootContent & Parent, isLine ? trimmed(phrases) : phrases);
    if (node.type === 'heading') {
      const ownId = node.children.findLast(isAnchor)?.data?.anchor;
      node.data = {
        ...node.data,
        writtenWords: shownWords(node),
        ownId: sourceOf(node).includes('{') ? ownId : undefined,
      };
    }
    if (isLine && node.type !== 'strong' && reading.dialect.site !== 'help') result.forEach(withEmojiIn);
    const isEmpty = node.children.length === 0 && /^(paragraph|strong|emphasis|delete)$/.test(node.type);
    return isEmpty ? [] : result;
  });
}
