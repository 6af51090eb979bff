import type { Code, ListItem, RootContent } from 'mdast';
import { paragraphOf } from '../../../core/prose/tree.ts';
import {
  anchorNode,
  asBlocks,
  BLOCK_CONTAINER,
  checkDepth,
  type Element,
  htmlNode,
  type Parent,
  withChildren,
} from '../nodes.ts';
import { parseBlocks, parseDocument } from '../parse.ts';
import { linesOfNode, type Reading } from '../reading.ts';
import { nodesOfElement } from './elements.ts';
import { attributesOf, withBlockElements, withInlineElements } from './html-tags.ts';
import { withLearnTabs } from './learn.ts';
import { elementOfJsx, nodesOfExpression, readScript } from './mdx.ts';
import { withPipesAsText } from './tables.ts';

// The first transform. It leaves only the kinds of nodes that GitHub's Markdown has.

/** A fence label such as `{ .powershell }` or `powershell{1,3}`. One of its groups captures the language. */
const LABEL_WITH_OPTIONS = /^\{ *\.?([\w#+-]+)(?![\w#+=-])|^([\w#+-]+)[{:]/;
const CAPTION = /\btitle=(["'])(.+?)\1/;

function nodesOfCode(code: Code, reading: Reading, depth: number): RootContent[] {
  const label = `${code.lang ?? ''} ${code.meta ?? ''}`;
  if (code.lang === 'mdx-code-block') {
    const asMdx = { ...reading, isMdx: true };
    return plainBlocks(parseDocument(linesOfNode(code, code.value, 1), asMdx), asMdx, depth + 1);
  }
  const language = LABEL_WITH_OPTIONS.exec(label)?.slice(1).join('');
  if (language || /[={]/.test(code.lang ?? '')) {
    code.lang = language ?? 'text';
    code.meta = /\bnocheck\b/.test(label) ? 'nocheck' : undefined;
  }
  const caption = CAPTION.exec(label)?.[2];
  return caption ? [paragraphOf([{ type: 'inlineCode', value: caption }]), code] : [code];
}

/** A term is a paragraph, and its definitions are a list under it. */
function nodesOfDefinitions(parts: Parent[], reading: Reading, depth: number): RootContent[] {
  const blocks: RootContent[] = [];
  for (const { type, children, data } of parts) {
    if (type === 'descriptionTerm') {
      blocks.push(
        ...plainNodes([{ type: 'paragraph', children, data: { origin: data?.origin } } as RootContent], reading, depth),
      );
      continue;
    }
    const item = { type: 'listItem', children: plainBlocks(children, reading, depth + 1) } as ListItem;
    const last = blocks.at(-1);
    if (last?.type === 'list') last.children.push(item);
    else blocks.push({ type: 'list', spread: false, children: [item] });
  }
  return blocks;
}

function plainNode(node: RootContent | Element, reading: Reading, depth: number): RootContent[] {
  const convert = (children: (RootContent | Element)[]): RootContent[] => plainNodes(children, reading, depth + 1);
  switch (node.type) {
    case 'element':
      return nodesOfElement(node, convert, reading);
    case 'mdxJsxFlowElement':
    case 'mdxJsxTextElement':
      return nodesOfElement(elementOfJsx(node, reading), convert, reading);
    case 'mdxFlowExpression':
    case 'mdxTextExpression':
      return nodesOfExpression(node, reading);
    case 'definition':
      return [];
    case 'mdxjsEsm':
      // MDX takes any paragraph that starts with `import` or `export` for JavaScript.
      return readScript(node, reading) ? [] : convert(parseBlocks(linesOfNode(node, node.value), reading));
    case 'descriptionList':
      return nodesOfDefinitions(node.children as Parent[], reading, depth);
    case 'code':
      return nodesOfCode(node, reading, depth);
    case 'html': {
      if (/^<\/br>$/i.test(node.value)) return [htmlNode('<br>')];
      const id = /^<span\s/i.test(node.value) && !node.data?.isBlock && attributesOf(node.value).id;
      return id ? [anchorNode(id), node] : [node];
    }
    case 'imageReference':
      return [{ ...node, type: 'image', url: reading.definitions.get(node.identifier)?.url ?? '' }];
    case 'linkReference':
      return plainNode(
        { ...node, type: 'link', url: reading.definitions.get(node.identifier)?.url ?? '' },
        reading,
        depth,
      );
  }
  if (!('children' in node)) return [node];
  if (BLOCK_CONTAINER.test(node.type)) return withChildren(node, plainBlocks(node.children, reading, depth + 1));
  return withChildren(node, convert(withInlineElements(node.children, reading)));
}

function plainNodes(nodes: (RootContent | Element)[], reading: Reading, depth: number): RootContent[] {
  checkDepth(depth);
  return nodes
    .flatMap((node): (RootContent | Element)[] =>
      node.type === 'table' || node.type === 'paragraph' ? withPipesAsText(node, reading) : [node],
    )
    .flatMap((node) => plainNode(node, reading, depth));
}

export function plainBlocks(blocks: RootContent[], reading: Reading, depth = 1): RootContent[] {
  const content = depth === 1 || reading.isMdx ? blocks.filter((block) => !readScript(block, reading)) : blocks;
  return withLearnTabs(asBlocks(plainNodes(withBlockElements(content, reading), reading, depth)), reading);
}
