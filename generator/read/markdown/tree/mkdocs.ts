import type { RootContent } from 'mdast';
import { capitalised } from '../../../core/model/wording.ts';
import { textNode } from '../../../core/prose/tree.ts';
import { hasExtension } from '../dialect.ts';
import { anchorNode, inTags, sourceOf } from '../nodes.ts';
import type { Reading } from '../reading.ts';
import { sizeTitle } from './elements.ts';
import { attributesOf } from './html-tags.ts';
import { OBJECT, type PhraseRule } from './phrases.ts';

// What the extensions of MkDocs add within a paragraph. Jekyll's Kramdown shares attribute lists and abbreviations.

/** `.wide`, `#id` or `width="20"`. */
const ATTRIBUTE = String.raw`(?:[.#][\p{L}\p{N}_:.-]+|[\w-]+=(?:"[^"\n]*"|'[^'\n]*'|[^\s"'{}]+))`;
/** `{ .wide #id download }`, `{: width=20 }` or `{:toc}`. */
const ATTRIBUTE_LIST = String.raw`\{(?:: ?(?:${ATTRIBUTE}|[\w-]+)| *${ATTRIBUTE})(?: +(?:${ATTRIBUTE}|[\w-]+)){0,20} *\}`;
const LIST_AFTER_PHRASE = new RegExp(`(${OBJECT})(${ATTRIBUTE_LIST})`, 'dgu');
const LIST_ON_OWN_LINE = new RegExp(String.raw`(?:^|\n)(${ATTRIBUTE_LIST})(?=\n|$)`, 'dgu');
/** Docusaurus needs a backslash before the list, which makes its brace an object. */
const LIST_AT_END = new RegExp(String.raw` (${ATTRIBUTE_LIST}|${OBJECT}#[^\s{}]+\})$`, 'dgu');
/** `:material-check:{ .green }`. It captures the icon's name, and the blank after it. */
const ICON =
  /:(?:octicons|material|fontawesome(?:-solid|-regular|-brands)?|simple|lucide)-([\w-]{1,60}):(?:\{[^{}]{0,100}\})?( ?)/dg;
/** The icons that say something by themselves, by their name without its variant, such as `-circle-outline`. */
const ICON_SIGNS: [name: RegExp, sign: string][] = [
  [/^(check|checkbox-marked|done|tick)$/, '✓'],
  [/^(close|x|xmark|times|cancel|ban|block-helper)$/, '✗'],
  [/^(alert|warning|exclamation)$/, '⚠'],
  [/^(minus|dash)$/, '–'],
  [/^plus$/, '+'],
  [/^(help|question)$/, '?'],
  [/^(arrow|chevron)-right$/, '→'],
  [/^(arrow|chevron)-left$/, '←'],
  [/^arrow-up$/, '↑'],
  [/^arrow-down$/, '↓'],
];
const ICON_VARIANT =
  /^(circle|square|triangle)-|-(\d+|all|bold|thick|thin|outline|circle|box|fill|square|octagon|decagram)\b/g;
/** `++ctrl+c++`. */
const KEYS = /(?<![\w+])\+\+([a-z0-9-]+(?:\+[a-z0-9-]+){0,8})\+\+(?![\w+])/dgi;
/** `*[HTML]: Hypertext Markup Language`. */
const ABBREVIATION = /^\*\[[^\]\n]{1,100}\]:.*\n?/dgm;
const TABLE_OF_CONTENTS = new RegExp(String.raw`^\[TOC\]$|^\[\[${OBJECT}\]\]$`, 'dgm');

const idIn = (list: string): RootContent[] =>
  Array.from(list.matchAll(/(?<=[{: ])#([^\s{}]+)/g), ([, id = '']) => anchorNode(id));

/** `parent` is the type of the node that holds the phrases. */
function attributeRules({ dialect }: Reading, parent: string): PhraseRule[] {
  const hasLists = hasExtension(dialect, 'attr_list');
  // Without the extension, `{Count=1}` is text, but `{: …}` and `{#id}` cannot be.
  const isList = (list: string): boolean => hasLists || /^\{(:| *#)/.test(list);
  const atEnd: PhraseRule = {
    pattern: LIST_AT_END,
    replace: ({ source }) => (isList(source(1)) ? idIn(source(1)) : undefined),
  };
  return [
    {
      pattern: LIST_AFTER_PHRASE,
      replace({ nodes, groups: [, , list = ''] }) {
        const [phrase] = nodes(1);
        if (!phrase || phrase.type === 'text' || phrase.type === 'html') return undefined;
        if (phrase.type !== 'link' && phrase.type !== 'image' && !isList(list)) return undefined;
        const attributes = attributesOf(list);
        if (phrase.type === 'image' && (attributes.width || attributes.height)) phrase.title = sizeTitle(attributes);
        const isOnlyAnchor = phrase.type === 'link' && !phrase.url && phrase.children.length === 0;
        return isOnlyAnchor ? idIn(list) : [phrase, ...idIn(list)];
      },
    },
    {
      pattern: LIST_ON_OWN_LINE,
      // A list describes the text above it, so a paragraph that is only `{Count=1}` is text.
      replace: ({ groups: [all = '', list = ''] }) =>
        list.startsWith('{:') || (isList(list) && all !== list) ? idIn(list) : undefined,
    },
    ...(parent === 'heading' || (parent === 'tableCell' && hasLists) ? [atEnd] : []),
  ];
}

const icons = (parent: string): PhraseRule => {
  let hasWords: boolean | undefined;
  return {
    pattern: ICON,
    replace({ groups: [, name = '', blank = ''], text }) {
      const plainName = name.replace(ICON_VARIANT, '');
      const sign = ICON_SIGNS.find(([pattern]) => pattern.test(plainName))?.[1];
      hasWords ??= /[\p{L}\p{N}\uFFFC]/u.test(text.replace(ICON, ''));
      // Beside words, an icon without a sign only decorates. Alone, it is all that the text says.
      if (hasWords && (!sign || parent === 'heading')) return [];
      return [textNode((sign ?? `(${plainName.replaceAll('-', ' ')})`) + blank)];
    },
  };
};

const keys: PhraseRule = {
  pattern: KEYS,
  replace: ({ groups: [, names = ''] }) =>
    names
      .split('+')
      .flatMap((key, at) => [textNode(at === 0 ? '' : '+'), ...inTags('kbd', [textNode(capitalised(key))])]),
};

/** The rules that replace marks by text or by nothing. */
export function mkDocsRules(reading: Reading, parent: string): PhraseRule[] {
  const { dialect } = reading;
  const abbreviations: PhraseRule = {
    pattern: ABBREVIATION,
    replace({ first }) {
      reading.report('The definition of an abbreviation is left out', first.data?.origin);
      return [];
    },
  };
  const contents: PhraseRule = {
    pattern: TABLE_OF_CONTENTS,
    replace: ({ source }) => (/^\[(TOC|\[_TOC_\])\]$/.test(source(0)) ? [] : undefined),
  };
  const hasKeys = dialect.site === 'none' || hasExtension(dialect, 'pymdownx.keys');
  return [
    icons(parent),
    ...attributeRules(reading, parent),
    contents,
    ...(dialect.site === 'help' ? [] : [abbreviations]),
    ...(hasKeys ? [keys] : []),
  ];
}

/** A backslash and what it escapes. The group has a backslash within a path, before what MkDocs does not escape. */
const ESCAPE = /((?<=[\w:])\\[$%<@&'"])|\\([!-/:-@[-`{-~])/g;

/** Code without the language of ``#!powershell Get-Item``, and text with the backslash of `C:\$Recycle.Bin`. */
export function asInMkDocs(node: RootContent, { dialect }: Reading): RootContent {
  if (node.type === 'inlineCode' && hasExtension(dialect, 'pymdownx.inlinehilite'))
    return { ...node, value: node.value.replace(/^(#!|:::)[\w#.+-]+\s+/, '') };
  const source = node.type === 'text' && !hasExtension(dialect, 'pymdownx.escapeall') ? sourceOf(node) : '';
  if (node.type !== 'text' || !source.includes('\\')) return node;
  const text = source.replace(/\n[\s>]*/g, '\n');
  const isUnderstood = text.replace(ESCAPE, (written) => written.charAt(1)) === node.value;
  return isUnderstood ? { ...node, value: text.replace(ESCAPE, '$1$2') } : node;
}

/** For each extension, a pattern whose group is the text between its marks, and the tag for that text. */
const WRAPPERS: [extension: string, pattern: RegExp, tag: string][] = [
  ['pymdownx.mark', /(?<![\w=])==(?![\s=])(.{1,1000}?)(?<![\s=])==(?![\w=])/dgs, 'mark'],
  ['pymdownx.caret', /(?<![\w^])\^\^(?![\s^])(.{1,1000}?)(?<![\s^])\^\^(?![\w^])/dgs, 'ins'],
  ['pymdownx.caret', /(?<![[^])\^((?:[^\s^\\]|\\ ){1,200})\^(?!\^)/dg, 'sup'],
  ['pymdownx.tilde', /(?<!~)~((?:[^\s~\\]|\\ ){1,200})~(?!~)/dg, 'sub'],
];

/** The rules for marks, insertions, superscripts and subscripts, each only where the config turns it on. */
export const wrapperRules = ({ dialect }: Reading): PhraseRule[] =>
  WRAPPERS.filter(([extension]) => hasExtension(dialect, extension)).map(([, pattern, tag]) => ({
    pattern,
    replace: ({ nodes }) =>
      inTags(
        tag,
        nodes(1).map((node) =>
          node.type === 'text' && /^su/.test(tag) ? { ...node, value: node.value.replaceAll('\\ ', ' ') } : node,
        ),
      ),
  }));
