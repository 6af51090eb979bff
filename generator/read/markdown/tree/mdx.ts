import type { ListItem, RootContent } from 'mdast';
import { fold } from '../../../core/model/names.ts';
import { wordsOf } from '../../../core/prose/markdown.ts';
import { paragraphOf, textNode } from '../../../core/prose/tree.ts';
import { anchorNode, asBlocks, type Convert, type Element, htmlNode, sourceOf, TITLE_MARK } from '../nodes.ts';
import { joinLines, type Reading } from '../reading.ts';
import type { PhraseRule } from './phrases.ts';

// The JavaScript of MDX, of which nothing is run.

type JsxElement = Extract<RootContent, { type: 'mdxJsxFlowElement' | 'mdxJsxTextElement' }>;
type Expression = Extract<RootContent, { type: 'mdxFlowExpression' | 'mdxTextExpression' }>;

/** A JavaScript string in any of its three kinds of quotes. */
const STRING = /"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|`((?:[^`\\]|\\.)*)`/gs;
const ONLY_STRING = new RegExp(`^(?:${STRING.source})$`, 's');
/** `require('./a.png').default` or `useBaseUrl('/a.png')`. */
const FILE_CALL = /^(?:require|useBaseUrl)\((['"])([^'"]+)\1\)(?:\.default)?$/;
/** `import Setup from './setup.md'`. It captures the names and the address. */
const IMPORT = /^import +(?:([^'";]{1,500}?)\s+from +)?['"]([^'"\n]+)['"];?[ \t]*$/gm;
/** The start of JavaScript, as opposed to a sentence such as "export the list first". */
const SCRIPT_START =
  /^(import\s+(['"{*]|\w+\s*,|\w+\s+from\s+['"])|export\s+((const|let|var|function|async|class)\b|[{*]|default\s+(function|class|[({]|\w+;?$)))/;
const COMMENTS = /^(\/\*(?:(?!\*\/).)*\*\/\s*|\/\/[^\n]*(?:\n\s*|$))*$/s;
/** Properties that hold no text for a reader. */
const LAYOUT_PROPERTY = /^(class|classname|style|id|key|icon|size|width|height|colou?r|cols|columns|variant)$/;

const unquoted = (match: RegExpMatchArray): string =>
  match
    .slice(1)
    .join('')
    .replace(/\\(.)/gs, (_, character) => (character === 'n' ? '\n' : character));

/** The value of an expression that is a string, names a file or names a field of the front matter. */
function constantOf(expression: string, { imports, fields }: Reading): string | undefined {
  const code = expression.trim();
  const string = ONLY_STRING.exec(code);
  if (string) return unquoted(string);
  const field = /^frontMatter\.(\w+)$/.exec(code)?.[1];
  return field ? fields.get(fold(field)) : (FILE_CALL.exec(code)?.[2] ?? imports.get(code));
}

export function elementOfJsx({ name, attributes, children, data }: JsxElement, reading: Reading): Element {
  const entries = attributes.flatMap((attribute) => {
    if (attribute.type !== 'mdxJsxAttribute') return [];
    const { value } = attribute;
    const text = typeof value === 'object' && value ? (constantOf(value.value, reading) ?? value.value) : (value ?? '');
    return typeof value === 'object' && text === 'false' ? [] : [[fold(attribute.name), text]];
  });
  const inside = children.map((child) => withElements(child, reading));
  return { type: 'element', name: name ?? '', attributes: Object.fromEntries(entries), children: inside, data };
}

/** A table or a set of tabs looks for its parts among its children, around which MDX may have put a paragraph. */
function withElements(node: RootContent, reading: Reading): RootContent {
  if (node.type === 'mdxJsxFlowElement' || node.type === 'mdxJsxTextElement')
    return elementOfJsx(node, reading) as unknown as RootContent;
  if (node.type !== 'paragraph') return node;
  return { ...node, children: node.children.map((child) => withElements(child, reading)) } as RootContent;
}

/** A comment may give a heading's id, or mark the title of a callout. */
function nodesOfComment(comment: string): RootContent[] {
  const words = comment.slice('/*'.length, -'*/'.length).trim();
  if (/^#\S+$/.test(words)) return [anchorNode(words.slice(1))];
  return TITLE_MARK.test(`<!-- ${words} -->`) ? [htmlNode(`<!-- ${words} -->`)] : [];
}

/** The comments of a page that had to be read as Markdown. */
export const mdxComments: PhraseRule = {
  pattern: /\{(\/\*.{0,1000}?\*\/)\}/dgs,
  replace: ({ source }) => nodesOfComment(source(1)),
};

export function nodesOfExpression(node: Expression, reading: Reading): RootContent[] {
  const code = node.value.trim();
  if (COMMENTS.test(code)) return nodesOfComment(code);
  const address = reading.imports.get(code);
  if (address?.includes('raw-loader!')) {
    const lines = reading.includeLines(address.replace(/.*!/, ''), node.data?.origin, { asCode: true });
    return [textNode(joinLines(lines ?? []))];
  }
  const value = address ? undefined : constantOf(code, reading);
  if (value !== undefined) return [textNode(value)];
  // Within a sentence, braces are most often meant as text.
  if (node.type === 'mdxTextExpression') return [textNode(`{${node.value}}`)];
  reading.report('JavaScript is not run, so an expression is left out', node.data?.origin);
  return [];
}

/**
 * Records the imports of a block of JavaScript, and tells whether the node is one. Outside MDX, only imports of
 * Docusaurus' components and of Markdown files count.
 */
export function readScript(node: RootContent, reading: Reading): boolean {
  if (node.type !== 'mdxjsEsm' && node.type !== 'paragraph') return false;
  const source = node.type === 'mdxjsEsm' ? node.value : sourceOf(node);
  if (node.type === 'paragraph' && !source.startsWith('import ')) return false;
  if (!SCRIPT_START.test(source)) return false;
  const imports = [...source.matchAll(IMPORT)];
  const hasOtherCode = source.replace(IMPORT, '').trim() !== '';
  const isUnmistakable =
    reading.isMdx || imports.every(([, , address = '']) => /^@(theme|site|docusaurus)\/|\.mdx?$/.test(address));
  if (node.type === 'paragraph' && (hasOtherCode || !isUnmistakable)) return false;
  for (const [, name = '', address = ''] of imports) reading.imports.set(name.split(',')[0]?.trim() ?? '', address);
  if (hasOtherCode) reading.report('JavaScript is not run, so what it exports is left out', node.data?.origin);
  return true;
}

/** A component cannot be run, so its children and the sentences among its properties are shown instead. */
export function nodesOfComponent(element: Element, convert: Convert, reading: Reading): RootContent[] {
  const { name, attributes, children, data } = element;
  const address = reading.imports.get(name);
  if (address && /\.mdx?$/.test(address))
    return [...reading.includeBlocks(address, data?.origin), ...convert(children)];
  const content = convert(children);
  if (name === 'CodeBlock') {
    const meta = attributes.title && `title="${attributes.title}"`;
    const value = content.map(wordsOf).join('\n').replace(/^\n+/, '').trimEnd();
    return [{ type: 'code', lang: attributes.language ?? 'text', meta, value, data: { origin: data?.origin } }];
  }
  const { href, to = href, url = to } = attributes;
  const texts = Object.entries(attributes).flatMap(([key, value = '']) => {
    if (LAYOUT_PROPERTY.test(key) || value === url || !value) return [];
    return /^\s*[[{]/.test(value) ? Array.from(value.matchAll(STRING), unquoted) : [value];
  });
  const sentences = texts.filter((text) => /\p{L}\S* +\S/u.test(text)).map((text) => text.replace(/\s+/g, ' ').trim());
  if (sentences.length < texts.length)
    reading.report(`Components are not run, so the page lacks what ${name} would make of its properties`, data?.origin);
  else if (content.length === 0)
    reading.reportOnce(`Components are not run, so guides lack what ${name} would draw`, data?.origin);
  const [first] = sentences;
  if (!first) return content;
  const items = sentences.map((text): ListItem => ({ type: 'listItem', children: [paragraphOf([textNode(text)])] }));
  const line: RootContent = url
    ? { type: 'link', url, children: [textNode(first)], data: { origin: data?.origin } }
    : textNode(first);
  const shown: RootContent = items.length > 1 ? { type: 'list', spread: false, children: items } : line;
  return content.length > 0 ? [...asBlocks([shown]), ...asBlocks(content)] : [shown];
}
