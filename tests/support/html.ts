import { parse, parseFragment } from 'parse5';
import { emptyCatalog } from '../../generator/views/catalog.ts';
import { proseView } from '../../generator/views/prose.ts';
import { proseHtml } from '../../src/prose/prose-html.ts';

function* nodesOf(node) {
  yield node;
  for (const child of node.childNodes ?? []) yield* nodesOf(child);
}

const treeOf = (html) => (/^<!doctype/i.test(html) ? parse(html) : parseFragment(html));

/** Every element of some HTML, as a browser would parse it. */
export const elementsOf = (html) =>
  [...nodesOf(treeOf(html))]
    .filter(({ tagName }) => tagName)
    .map(({ tagName, attrs }) => ({
      tag: tagName,
      ...Object.fromEntries(attrs.map(({ name, value }) => [name, value])),
    }));

/** What a reader sees of some HTML. */
export const textOf = (html) =>
  [...nodesOf(treeOf(html))]
    .filter(({ nodeName, parentNode }) => nodeName === '#text' && parentNode.tagName !== 'script')
    .map(({ value }) => value)
    .join('');

/** The context of a page in a site that has no other. */
export const lonePage = () => ({ url: 'modules/lone/page.html', catalog: emptyCatalog() });

/** Help as a page prints it. */
export const helpHtml = (text, format) => proseHtml(proseView(text, format, lonePage()));
