import GithubSlugger from 'github-slugger';
import type { Code, Heading, Image, Parent, PhrasingContent, RootContent } from 'mdast';
import type { Binder } from '../core/binding/prefixes.ts';
import { binderOf } from '../core/binding/prefixes.ts';
import type { ExamplePart, HelpFormat } from '../core/model/help.ts';
import { isCommand, sameName } from '../core/model/names.ts';
import { isWebUrl, parameterFragment, relativeUrl } from '../core/model/urls.ts';
import { tokenize } from '../core/powershell/lexer.ts';
import { isKeyword, startsWithVerbNoun } from '../core/powershell/syntax.ts';
import { partsOfFence } from '../core/prose/example-parts.ts';
import { containsNodeOfType, headingWords, wordsOf } from '../core/prose/markdown.ts';
import { displayInTitle, pathOfPicture, themeInAddress } from '../core/prose/pictures.ts';
import type { Prose } from '../core/prose/tree.ts';
import { asLine, lineText, paragraphOf, parseProse, phrasesOf, printable, textNode } from '../core/prose/tree.ts';
import type { PageContext } from './catalog.ts';
import { headingId, hrefOfAddress, hrefOfName, linkCode, linkMentions } from './links.ts';

export interface Section {
  id: string;
  text: string;
}

/** A long text, split into the part that is shown and the part behind "Read more". */
export interface Folded {
  shown: Prose;
  rest: Prose;
}

const LONGEST_LINKED_CODE = 50_000;
/** A token after which a command may start, such as `|`, `;` or a line break. */
const STARTS_COMMAND = /^([|;({=&\n]|&&|\r\n?)$/;
/**
 * The end of a sentence: punctuation that is not followed by a lower-case letter, and does not end "e.g." or an
 * initial.
 */
const SENTENCE_END = /(?<!\b(?:e\.g|i\.e|etc|vs|\p{Lu}))[.!?]\s+(?=[^\p{Ll}\s]|$)|。/u;
// The height of prose is estimated in characters.
const ABOUT_A_SCREEN = 1400;
const SHOWN_BEFORE_FOLD = ABOUT_A_SCREEN * 0.6;
const FULL_LINE = 80;
const BLOCK_MARGIN = 40;
/** How far after a word to look for the `=` that makes it a hashtable key. */
const ASSIGNMENT_LOOKAHEAD = 40;

/**
 * The links in a block of code, by offset. Commands link to their pages, and the parameters of this page's command to
 * their rows.
 */
function linksIn(text: string, page: PageContext): NonNullable<Code['data']>['links'] {
  const entry = page.entry && isCommand(page.entry) ? page.entry : undefined;
  const ownNames = entry ? [entry.name, entry.unprefixedName ?? '', ...entry.aliases] : [];
  const links = new Map<number, { length: number; href: string }>();
  // A stack with an item for each open bracket: whether the command being called there is this page's command.
  const isOwn = [false];
  let binder: Binder | undefined;
  let previous = '\n';
  for (const { kind, text: word, start: index } of tokenize(text.slice(0, LONGEST_LINKED_CODE))) {
    const end = index + word.length;
    const isCalled = STARTS_COMMAND.test(previous) && !/^\s*=/.test(text.slice(end, end + ASSIGNMENT_LOOKAHEAD));
    let href: string | undefined;
    if (word === '(' || word === '{') isOwn.push(false);
    else if ((word === ')' || word === '}') && isOwn.length > 1) isOwn.pop();
    else if (entry && isOwn.at(-1) && /^-\p{L}/u.test(word)) {
      binder ??= binderOf(entry, page.catalog.commonParameters());
      const [name, otherMatch] = binder.resolve(word.slice(1).replace(/:.*/, ''));
      if (name && !otherMatch && entry.parameters.some((parameter) => parameter.name === name))
        href = parameterFragment(name);
    } else if (isCalled ? /^[\p{L}.]/u.test(word) : startsWithVerbNoun(word)) {
      const own = ownNames.some((name) => sameName(name, word.replace(/.*[\\/]/, '')));
      if (isCalled) isOwn[isOwn.length - 1] = own;
      if (!own && !isKeyword(word) && !word.startsWith('.')) href = hrefOfName(word, page, isCalled);
    }
    if (href) links.set(index, { length: word.startsWith('-') ? word.replace(/:.*/, '').length : word.length, href });
    // A line break after a comma continues the statement.
    if (kind !== 'comment' && !(previous === ',' && kind === 'newline')) previous = word;
  }
  return links;
}

export function codeView({ kind, text, language = 'powershell', prompt }: ExamplePart, page: PageContext): Code {
  const value = printable(text);
  if (kind === 'output') return { type: 'code', value, lang: 'text', data: { output: true } };
  const links = language === 'powershell' ? linksIn(value, page) : undefined;
  return { type: 'code', value, lang: language.replace(/[^\w#+-]/g, ''), data: { prompt, links } };
}

/** A short name for a text, which sets its ids apart from those of other texts on the page. */
function fingerprintOf(text: string): string {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) >>> 0;
  return hash.toString(36);
}

/** Parses help and resolves its links. The topmost headings get the level `top`, and no heading skips a level. */
export function proseView(text: string, format: HelpFormat, page: PageContext, top = 3): Prose {
  // Only the entry's body gets heading ids, because two texts on a page could produce the same id.
  const slugger = text && text === page.entry?.body ? new GithubSlugger() : undefined;
  const openDepths: number[] = [];
  let namedBlocks = 0;
  let idPrefix = slugger ? '' : undefined;

  function uniqueId(name: string): string {
    idPrefix ??= `${fingerprintOf(text)}-`;
    return idPrefix + name;
  }

  /** The content of a heading or a link, which can hold no further link. */
  const label = (phrases: PhrasingContent[], keeps: (node: PhrasingContent) => boolean): PhrasingContent[] =>
    phrases.flatMap((node) => (keeps(node) ? (resolve(node) as PhrasingContent[]) : asLine([node])));

  function heading(node: Heading): Prose {
    while ((openDepths.at(-1) ?? 0) >= node.depth) openDepths.pop();
    openDepths.push(node.depth);
    const depth = Math.min(6, top + openDepths.length - 1) as Heading['depth'];
    const words = headingWords(node);
    const data = slugger && words ? { id: headingId(slugger.slug(words)) } : undefined;
    const children = label(node.children, ({ type }) => type === 'footnoteReference');
    return words ? [{ type: 'heading', depth, data, children }] : [];
  }

  function linked(address: string, content: PhrasingContent[]): Prose {
    const url = hrefOfAddress(address, page);
    // The address may follow another site's layout. The label may still name a page here, so its mentions are linked.
    if (!url) return content.flatMap((node) => (node.type === 'image' ? node : resolve(node)));
    return [{ type: 'link', url, children: content.length > 0 ? content : [textNode(address)] }];
  }

  /** Where a page may load a picture from. It loads nothing from other sites, unless the site's owner allows that. */
  function sourceOf({ url }: Image): string | undefined {
    const path = pathOfPicture(url);
    if (path) return relativeUrl(page.url, path);
    return /^https?:/i.test(url) && isWebUrl(url) && page.catalog.site().remotePictures ? url : undefined;
  }

  function picture(node: Image): Prose {
    const url = sourceOf(node);
    if (!url) return linked(node.url, [textNode(node.alt || 'Image')]);
    const { size, theme = themeInAddress(node.url) } = displayInTitle(node.title);
    return [{ type: 'image', url, alt: node.alt, data: { size, theme } }];
  }

  const withResolvedChildren = <Node extends Parent>(node: Node): Node => ({
    ...node,
    children: node.children.flatMap(resolve),
  });

  function resolve(node: RootContent): Prose {
    switch (node.type) {
      case 'text':
        return phrasesOf(linkMentions(node.value, page));
      case 'inlineCode':
        return linkCode(node.value, page);
      case 'footnoteReference':
        return [{ ...node, identifier: uniqueId(node.identifier) }];
      case 'footnoteDefinition':
        return [{ ...withResolvedChildren(node), identifier: uniqueId(node.identifier) }];
      case 'blockquote': {
        if (node.data?.fold !== 'tabs') return [withResolvedChildren(node)];
        const group = uniqueId(`tabs-${++namedBlocks}`);
        return [{ ...withResolvedChildren(node), data: { ...node.data, group } }];
      }
      case 'code':
        if (node.lang?.toLowerCase() === 'mermaid') {
          return [
            {
              type: 'code',
              lang: 'mermaid',
              value: node.value,
              data: { diagram: uniqueId(`diagram-${++namedBlocks}`) },
            },
          ];
        }
        return partsOfFence(node.value, node.lang ?? '', 'output').map((part) => codeView(part, page));
      case 'heading':
        return heading(node);
      case 'link':
        return linked(
          node.url,
          label(node.children, (child) => child.type === 'image' && sourceOf(child) !== undefined),
        );
      case 'image':
        return picture(node);
      default:
        return ['children' in node ? withResolvedChildren(node) : node];
    }
  }
  return parseProse(text, format).flatMap(resolve);
}

export const sectionsIn = (prose: Prose): Section[] =>
  prose.flatMap((node) =>
    node.type === 'heading' && node.depth === 2 && node.data?.id ? { id: node.data.id, text: lineText([node]) } : [],
  );

/** The first sentence of a text, if it starts with a paragraph, and all that follows it. */
export function cutFirstSentence(prose: Prose): { first: PhrasingContent[]; rest: Prose } {
  const [opening, ...others] = prose;
  if (opening?.type !== 'paragraph') return { first: [], rest: prose };
  for (const [index, node] of opening.children.entries()) {
    if (containsNodeOfType(node, 'image')) return { first: [], rest: prose };
    const end = node.type === 'text' ? SENTENCE_END.exec(node.value) : undefined;
    if (!end && node.type !== 'break') continue;
    const [before, after] = end
      ? [end.input.slice(0, end.index + 1), end.input.slice(end.index + end[0].length)]
      : ['', ''];
    const following = [...(after ? [textNode(after)] : []), ...opening.children.slice(index + 1)];
    return {
      first: [...opening.children.slice(0, index), textNode(before)],
      rest: following.length > 0 ? [paragraphOf(following), ...others] : others,
    };
  }
  return { first: opening.children, rest: others };
}

// A line of code, a row or an item takes as much room as a full line of words.
const estimatedHeight = (block: RootContent): number =>
  wordsOf(block)
    .split('\n')
    .reduce((sum, line) => sum + Math.max(line.length, block.type === 'paragraph' ? 0 : FULL_LINE), BLOCK_MARGIN);

export function folded(prose: Prose): Folded {
  let used = 0;
  const ends = prose.map((block) => {
    used += estimatedHeight(block);
    return used;
  });
  if (used <= ABOUT_A_SCREEN) return { shown: prose, rest: [] };
  let cut = Math.max(
    ends.findIndex((end) => end > SHOWN_BEFORE_FOLD),
    prose[0]?.type === 'paragraph' ? 1 : 0,
  );
  // Do not fold directly after a heading, or after a sentence that introduces a list.
  while (cut > 1 && (prose[cut - 1]?.type === 'heading' || wordsOf(prose[cut - 1] as RootContent).endsWith(':'))) cut--;
  return { shown: prose.slice(0, cut), rest: prose.slice(cut) };
}
