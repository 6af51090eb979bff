import { extname } from 'node:path';
import type { Link, RootContent } from 'mdast';
import { wordsOf } from '../../../core/prose/markdown.ts';
import { textNode } from '../../../core/prose/tree.ts';
import { dedented, findLine } from '../lines/rewrite-lines.ts';
import { anchorNode, calloutNodes, isAnchor, type Origin, sourceOf } from '../nodes.ts';
import { joinLines, type Reading, type SourceLine } from '../reading.ts';
import { attributesOf } from './html-tags.ts';
import { OBJECT, type PhraseRule } from './phrases.ts';

// What DocFX and Microsoft Learn add to Markdown.

/** `:::no-loc text="Name":::`, `:::image source="a.png":::` or `:::code source="a.ps1":::`. */
export const LEARN_DIRECTIVE = /::: ?(no-loc|image|code) ((?:[^:"]|"[^"]{0,1000}"){0,200}):::/dg;
/** `[!INCLUDE [title](file.md)]` or `[!code-powershell[title](file.ps1)]`. It captures the kind, language and link. */
const LINKED_FILE = new RegExp(String.raw`\[!(include|code)(?:-([\w#+]+))? ?(${OBJECT}) ?\]`, 'dgi');
/** `[!VIDEO https://…]`. */
const VIDEO = new RegExp(String.raw`\[!VIDEO (${OBJECT}|https:[^\s\]]{1,500})\]`, 'dgi');
/** `[!div class="nextstepaction"]`. */
const STYLE_MARK = /^\[!div\b[^\]\n]*\][ \t]*\n?/dgm;
/** `#region name`, or `<name>` in a comment. It captures what ends a region, and the name. */
const REGION_MARK = /^\s*(?:#\s*(end)?\s*region\b *(.*?)|(?:#|\/\/|'|--|<!--|rem) *<(\/)?([\w.-]+)> *(?:-->)?)\s*$/i;

/** The lines of `1-3,8-`. */
const inRanges = (lines: SourceLine[], ranges: string): SourceLine[] =>
  [...ranges.matchAll(/(?=[\d-])(\d*)(-?)(\d*)/g)].flatMap(([, first, dash, last]) =>
    lines.slice(Math.max(Number(first) - 1, 0), dash ? Number(last || lines.length) : Number(first)),
  );

function inRegion(lines: SourceLine[], name: string): SourceLine[] {
  const isNamed = (text: string): boolean => {
    const [, , region, , tag] = REGION_MARK.exec(text) ?? [];
    return [name, `snippet${name}`].some((other) => other.toLowerCase() === (region ?? tag)?.toLowerCase());
  };
  const start = findLine(lines, 0, isNamed);
  const isTag = lines[start]?.text.includes('<');
  let open = 1;
  const end = findLine(lines, start + 1, (text) => {
    const [, closing, region] = REGION_MARK.exec(text) ?? [];
    if (isTag) return isNamed(text);
    if (region !== undefined) open += closing ? -1 : 1;
    return open === 0;
  });
  return lines.slice(start + 1, end).filter(({ text }) => !REGION_MARK.test(text));
}

/** The code of a file, or the part of it that `options` or the address names: `a.ps1?range=1-3`, `a.ps1#L1-L3`. */
function includedCode(
  address: string,
  options: Record<string, string | undefined>,
  origin: Origin | undefined,
  reading: Reading,
): RootContent[] {
  const [, path = '', query = '', fragment = ''] = /^([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s.exec(address) ?? [];
  const all = reading.includeLines(path, origin, { asCode: true });
  if (!all) return [];
  const {
    language,
    range,
    start,
    end,
    name,
    id = name,
  } = { ...Object.fromEntries(new URLSearchParams(query)), ...options };
  const isLineFragment = /^L\d+(-L?\d+)?$/i.test(fragment);
  const ranges =
    range ?? (isLineFragment ? fragment.replace(/L/gi, '') : (start ?? end) && `${start ?? ''}-${end ?? ''}`);
  const region = id ?? (isLineFragment ? '' : fragment);
  const lines = region ? inRegion(all, region) : ranges ? inRanges(all, ranges) : all;
  if (lines.length === 0) reading.report(`The code of ${address} is left out, as its file has no such part`, origin);
  const lang = language ?? extname(path).slice(1);
  return lines.length > 0 ? [{ type: 'code', lang, value: joinLines(dedented(lines)), data: { origin } }] : [];
}

/** An included file of one paragraph may stand within a sentence. */
export function includedPhrases(address: string, origin: Origin | undefined, reading: Reading): RootContent[] {
  const blocks = reading.includeBlocks(address, origin);
  return blocks.length === 1 && blocks[0]?.type === 'paragraph' ? blocks[0].children : blocks;
}

export const learnRules = (reading: Reading): PhraseRule[] => [
  {
    pattern: LEARN_DIRECTIVE,
    replace({ groups: [, kind], source, first }) {
      const attributes = attributesOf(source(2));
      const { text = '', source: address = '', 'alt-text': alt = '' } = attributes;
      const origin = first.data?.origin;
      if (kind === 'code') return includedCode(address, attributes, origin, reading);
      return [kind === 'image' ? { type: 'image', url: address, alt, data: { origin } } : textNode(text)];
    },
  },
  {
    pattern: LINKED_FILE,
    replace({ groups: [, kind = '', language], nodes }) {
      const [link] = nodes(3);
      if (link?.type !== 'link') return undefined;
      const origin = link.data?.origin;
      if (kind.toLowerCase() === 'include') return includedPhrases(link.url, origin, reading);
      return includedCode(link.url, language ? { language } : {}, origin, reading);
    },
  },
  { pattern: VIDEO, replace: ({ source }) => [{ type: 'link', url: source(1), children: [textNode('Video')] }] },
  { pattern: STYLE_MARK, replace: () => [] },
];

/** The link of a heading such as `# [Linux](#tab/linux)`. */
function tabLinkOf(block: RootContent): Link | undefined {
  const [link, ...others] = block.type === 'heading' ? block.children.filter((node) => !isAnchor(node)) : [];
  return link?.type === 'link' && link.url.startsWith('#tab/') && others.length === 0 ? link : undefined;
}

/** A set of tabs starts with such a heading. It ends at a horizontal rule. */
export function withLearnTabs(blocks: RootContent[], reading: Reading): RootContent[] {
  if (!blocks.some(tabLinkOf)) return blocks;
  const groups: { link?: Link; first?: boolean; body: RootContent[] }[] = [{ body: [] }];
  for (const block of blocks) {
    const link = tabLinkOf(block);
    const isInTab = groups.at(-1)?.link !== undefined;
    if (link) groups.push({ link, first: !isInTab, body: [] });
    else if (isInTab && block.type === 'thematicBreak') groups.push({ body: [] });
    // Right under text, the dashes that end the set make that text a heading.
    else if (isInTab && block.type === 'heading' && /\n *-{3,}\s*$/.test(sourceOf(block)) && wordsOf(block)) {
      groups.at(-1)?.body.push({ type: 'paragraph', children: block.children });
      groups.push({ body: [] });
    } else groups.at(-1)?.body.push(block);
  }
  return groups.flatMap(({ link, first, body }) => {
    if (!link) return body;
    const title = [anchorNode(link.url.slice(1)), ...link.children];
    return calloutNodes({ kind: 'tab', first }, title, body, reading.dialect.site !== 'help');
  });
}
