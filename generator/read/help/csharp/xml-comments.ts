import { basename, dirname } from 'node:path';
import { isWebUrl } from '../../../core/model/urls.ts';
import { dedent, fenced, linesOf, withoutBlankEnds } from '../../../core/prose/text-lines.ts';
import { FileFinder } from '../../files/file-finder.ts';
import { checkSize, LARGEST_COMMENTS_FILE } from '../../files/text-file.ts';
import { elementsAt, streamElements, textIn, type XmlElement } from '../../files/xml-stream.ts';
import type { RawModule } from '../../pwsh/raw-facts.ts';
import { joinParagraphs } from '../model/command-help.ts';

// Reads the XML file that the C# compiler writes from /// comments. The prose becomes plain text, like comment help.

/** The `member` elements by their ids, such as `T:Shop.Order` and `P:Shop.Order.Total`. */
export type XmlComments = Map<string, XmlElement>;

/** Gives the name to show for the id in a `cref`, or undefined to show the id's last word. */
export type CrefResolver = (id: string) => string | undefined;

const BLOCK_ELEMENTS = new Set(['para', 'p', 'list', 'code', 'summary', 'remarks', 'description', 'value', 'returns']);

/** The XML file of comments beside an assembly, if there is such a file. */
export const commentsFileOf = (assembly: string, folders = new FileFinder('')): string | undefined =>
  assembly ? folders.resolvePath(dirname(assembly), [basename(assembly).replace(/(\.dll)?$/i, '.xml')]) : undefined;

/** Rejects if the file is malformed or too large. */
export async function readXmlComments(file: string): Promise<XmlComments> {
  checkSize(file, LARGEST_COMMENTS_FILE);
  const comments: XmlComments = new Map();
  await streamElements(file, 'member', (member) => comments.set(member.attributes.name ?? '', member));
  return comments;
}

const sourceComments = new WeakMap<object, XmlComments>();

/** The comments that were read from a module's C# source. Undefined if none of the module was read from C#. */
export function commentsInSource({ comments }: Pick<RawModule, 'comments'>): XmlComments | undefined {
  if (!comments) return undefined;
  if (!sourceComments.has(comments)) sourceComments.set(comments, new Map(Object.entries(comments)));
  return sourceComments.get(comments);
}

/** Turns a .NET type name into its spelling in ids: `Shop.Order+Line` is `Shop.Order.Line`. */
export const idOfType = (name: string): string => name.replace(/\[.*/, '').replaceAll('+', '.');

const lastWordOf = (id: string): string => id.replace(/[({`].*/, '').replace(/.*[.:]/, '');

/** Inline content as text, with links, bold and code in Markdown's notation. */
function inlineTextOf(node: XmlElement | string, resolveCref: CrefResolver): string {
  if (typeof node === 'string') return node.replace(/\s+/g, ' ');
  const inside = node.children.map((child) => inlineTextOf(child, resolveCref)).join('');
  const words = inside.trim();
  const { cref, href = node.attributes.uri, langword, name } = node.attributes;
  if (href && isWebUrl(href)) return words ? `[${words}](${href})` : href;
  if (node.name === 'br') return '\n';
  if (/^(b|strong)$/.test(node.name) && words) return `**${words}**`;
  if (words) return /^(c|code)$/.test(node.name) ? `\`${words}\`` : inside;
  if (/^(c|code)$/.test(node.name)) return inside;
  // An empty element refers to something: `<see cref="T:Shop.Order"/>`, `<see langword="null"/>`, `<paramref
  // name="x"/>`.
  const reference = cref ? (resolveCref(cref) ?? lastWordOf(cref)) : (langword ?? name);
  return reference ? `\`${reference}\`` : inside;
}

/**
 * The text of a `code` element. Its first line follows the tag, so that line may lack the indentation of the others.
 */
export function codeIn(element: XmlElement): string {
  const [first = '', ...rest] = linesOf(textIn(element));
  return withoutBlankEnds([first.trim(), ...dedent(rest)]).join('\n');
}

function listOf(list: XmlElement, resolveCref: CrefResolver): string {
  const items = elementsAt(list, 'item').map((item, index) => {
    const [term] = elementsAt(item, 'term');
    const rest = proseIn({ ...item, children: item.children.filter((child) => child !== term) }, resolveCref);
    const text = [term && proseIn(term, resolveCref), rest].filter(Boolean).join(': ');
    if (list.attributes.type === 'alertSet') return `${text}\n`;
    const marker = list.attributes.type === 'number' ? `${index + 1}. ` : '- ';
    return marker + text.replaceAll('\n', `\n${' '.repeat(marker.length)}`);
  });
  return items.join('\n').trim();
}

/** The text of an element, in paragraphs, lists and fenced code. */
export function proseIn({ children }: XmlElement, resolveCref: CrefResolver = () => undefined): string {
  const blocks = [''];
  for (const child of children) {
    const isBlock =
      typeof child !== 'string' &&
      BLOCK_ELEMENTS.has(child.name) &&
      (child.name !== 'code' || textIn(child).includes('\n'));
    if (!isBlock) {
      // An empty line separates paragraphs, as it does in the source.
      const [first, ...others] = typeof child === 'string' ? child.split(/\n[ \t]*\r?\n/) : [child];
      blocks[blocks.length - 1] += inlineTextOf(first as XmlElement | string, resolveCref);
      for (const other of others) blocks.push(inlineTextOf(other, resolveCref));
    } else if (child.name === 'code')
      blocks.push(fenced(codeIn(child), child.attributes.language ?? '').join('\n'), '');
    else blocks.push(child.name === 'list' ? listOf(child, resolveCref) : proseIn(child, resolveCref), '');
  }
  return joinParagraphs(blocks.map((block) => block.trim()));
}

// `<inheritdoc>` elements may form a cycle.
const MOST_INHERITDOC_STEPS = 8;

/** The first comment that any of the ids has, following `<inheritdoc>`. List an override before what it overrides. */
export function commentOf(comments: XmlComments, ids: string[]): XmlElement | undefined {
  for (const id of ids) {
    let member = comments.get(id);
    for (let steps = 0; member && !textIn(member).trim() && steps < MOST_INHERITDOC_STEPS; steps++) {
      member = comments.get(elementsAt(member, 'inheritdoc')[0]?.attributes.cref ?? '');
    }
    if (member && textIn(member).trim()) return member;
  }
  return undefined;
}

// The opening words of "Gets or sets a value indicating whether…", and the letter after them.
const ACCESSOR_PHRASE = /^(?:Gets (?:or|and) sets|Get or set|Get\/set|Gets) (?:a value indicating )?(\S)/i;

/** C# describes a property by its accessors, which mean nothing in PowerShell. */
export const withoutAccessors = (text: string): string =>
  text.replace(ACCESSOR_PHRASE, (_, first) => first.toUpperCase());

/** The summary and remarks of a type or member, as plain text; empty if it has none. */
export function describeMember(comments: XmlComments, ids: string[], resolveCref?: CrefResolver): string {
  const member = commentOf(comments, ids);
  const parts = member ? ['summary', 'value', 'remarks'].flatMap((name) => elementsAt(member, name)) : [];
  const text = joinParagraphs(parts.map((part) => proseIn(part, resolveCref)));
  return member?.attributes.name?.startsWith('P:') ? withoutAccessors(text) : text;
}
