import { basename, dirname } from 'node:path';
import { isWebUrl } from '../../../core/model/urls.ts';
import { dedent, fenced, linesOf, withoutBlankEnds } from '../../../core/prose/text-lines.ts';
import { checkSize, LARGEST_COMMENTS_FILE } from '../../files/help-file.ts';
import { HelpFolders } from '../../files/help-folders.ts';
import { type Element, elementsAt, streamElements, textIn } from '../../files/xml-stream.ts';
import { joinParagraphs } from '../model/command-help.ts';

// The file that the C# compiler writes from /// comments. Its prose becomes plain text, as comment help is.

/** The `member` elements by their ids, such as `T:Shop.Order` and `P:Shop.Order.Total`. */
export type XmlComments = Map<string, Element>;

/** Gives the name to show for the id in a `cref`, where its last word will not do. */
export type Renamer = (id: string) => string | undefined;

const BLOCKS = new Set(['para', 'p', 'list', 'code', 'summary', 'remarks', 'description', 'value', 'returns']);

/** The file of comments that lies beside an assembly, if one does. */
export const commentsFileOf = (assembly: string, folders = new HelpFolders('')): string | undefined =>
  assembly ? folders.follow(dirname(assembly), [basename(assembly).replace(/(\.dll)?$/i, '.xml')]) : undefined;

/** It rejects a file that is malformed or too large. */
export async function readXmlComments(file: string): Promise<XmlComments> {
  checkSize(file, LARGEST_COMMENTS_FILE);
  const comments: XmlComments = new Map();
  await streamElements(file, 'member', (member) => comments.set(member.attributes.name ?? '', member));
  return comments;
}

/** A type's name as ids spell it, from the one that .NET prints. */
export const idOfType = (name: string): string => name.replace(/\[.*/, '').replaceAll('+', '.');

const lastWordOf = (id: string): string => id.replace(/[({`].*/, '').replace(/.*[.:]/, '');

function phraseOf(node: Element | string, rename: Renamer): string {
  if (typeof node === 'string') return node.replace(/\s+/g, ' ');
  const inside = node.children.map((child) => phraseOf(child, rename)).join('');
  const words = inside.trim();
  const { cref, href = node.attributes.uri, langword, name } = node.attributes;
  if (href && isWebUrl(href)) return words ? `[${words}](${href})` : href;
  if (node.name === 'br') return '\n';
  if (/^(b|strong)$/.test(node.name) && words) return `**${words}**`;
  const code = /^(c|code)$/.test(node.name)
    ? words
    : !words && (cref ? (rename(cref) ?? lastWordOf(cref)) : (langword ?? name));
  return code ? `\`${code}\`` : inside;
}

/** The lines of a `code` element. The first follows the tag, so it may lack the indentation of the others. */
export function codeIn(element: Element): string {
  const [first = '', ...rest] = linesOf(textIn(element));
  return withoutBlankEnds([first.trim(), ...dedent(rest)]).join('\n');
}

function listOf(list: Element, rename: Renamer): string {
  const items = elementsAt(list, 'item').map((item, at) => {
    const [term] = elementsAt(item, 'term');
    const rest = proseIn({ ...item, children: item.children.filter((child) => child !== term) }, rename);
    const text = [term && proseIn(term, rename), rest].filter(Boolean).join(': ');
    if (list.attributes.type === 'alertSet') return `${text}\n`;
    const marker = list.attributes.type === 'number' ? `${at + 1}. ` : '- ';
    return marker + text.replaceAll('\n', `\n${' '.repeat(marker.length)}`);
  });
  return items.join('\n').trim();
}

/** The text of an element, in paragraphs, lists and fenced code. */
export function proseIn({ children }: Element, rename: Renamer = () => undefined): string {
  const blocks = [''];
  for (const child of children) {
    const isBlock =
      typeof child !== 'string' && BLOCKS.has(child.name) && (child.name !== 'code' || textIn(child).includes('\n'));
    if (!isBlock) {
      // An empty line parts paragraphs, as it does in the source.
      const [first, ...others] = typeof child === 'string' ? child.split(/\n[ \t]*\r?\n/) : [child];
      blocks[blocks.length - 1] += phraseOf(first as Element | string, rename);
      for (const other of others) blocks.push(phraseOf(other, rename));
    } else if (child.name === 'code')
      blocks.push(fenced(codeIn(child), child.attributes.language ?? '').join('\n'), '');
    else blocks.push(child.name === 'list' ? listOf(child, rename) : proseIn(child, rename), '');
  }
  return joinParagraphs(blocks.map((block) => block.trim()));
}

/** The first of these members that has a comment of its own. Give an override before what it overrides. */
export function commentOf(comments: XmlComments, ids: string[]): Element | undefined {
  for (const id of ids) {
    let member = comments.get(id);
    for (let steps = 0; member && !textIn(member).trim() && steps < 8; steps++) {
      member = comments.get(elementsAt(member, 'inheritdoc')[0]?.attributes.cref ?? '');
    }
    if (member && textIn(member).trim()) return member;
  }
  return undefined;
}

/** C# describes a property by its accessors, which mean nothing in PowerShell. */
export const withoutAccessors = (text: string): string =>
  text.replace(/^(?:Gets (?:or|and) sets|Get or set|Get\/set|Gets) (?:a value indicating )?(\S)/i, (_, first) =>
    first.toUpperCase(),
  );

/** The summary and remarks of a type or member, as plain text; empty if it has none. */
export function describeMember(comments: XmlComments, ids: string[], rename?: Renamer): string {
  const member = commentOf(comments, ids);
  const parts = member ? ['summary', 'value', 'remarks'].flatMap((name) => elementsAt(member, name)) : [];
  const text = joinParagraphs(parts.map((part) => proseIn(part, rename)));
  return member?.attributes.name?.startsWith('P:') ? withoutAccessors(text) : text;
}
