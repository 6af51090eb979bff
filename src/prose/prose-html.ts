import { escape as escapeHtml } from 'html-escaper';
import type { Blockquote, Code, ListItem, RootContent, Table } from 'mdast';
import { capitalised } from '../../generator/core/model/wording.ts';
import type { Prose } from '../../generator/core/prose/tree.ts';
import { asLine } from '../../generator/core/prose/tree.ts';
import { highlight } from './highlight.ts';

const TAGS: Partial<Record<RootContent['type'], string>> = {
  paragraph: 'p',
  emphasis: 'em',
  strong: 'strong',
  delete: 'del',
};

/**
 * A code block. It has a tabindex because it may scroll. The stylesheet draws the prompt, so that the prompt is never
 * copied.
 */
function codeHtml({ value, lang, data }: Code): string {
  if (data?.output) return `<pre class="output" tabindex="0"><samp>${escapeHtml(value)}</samp></pre>`;
  const prompt = data?.prompt ? ` data-prompt="${escapeHtml(data.prompt)}"` : '';
  return `<pre class="code" tabindex="0"${prompt}><code>${highlight(value, lang ?? undefined, data?.links)}</code></pre>`;
}

function foldHtml({ data, children: [first, ...others] }: Blockquote, name?: string, open = false): string {
  const hasTitle = first?.type === 'paragraph' && first.children.length === 1 && first.children[0]?.type === 'strong';
  const title = hasTitle ? proseHtml(asLine([first])) : capitalised(data?.fold ?? '');
  const attributes = `${name ? ` name="${escapeHtml(name)}"` : ''}${open ? ' open' : ''}`;
  return `<details class="prose-fold"${attributes}><summary>${title}</summary>${proseHtml(hasTitle || !first ? others : [first, ...others])}</details>`;
}

function quoteHtml(quote: Blockquote): string {
  const { data, children } = quote;
  if (data?.fold === 'tabs') {
    return `<div class="prose-tabs">${children.map((tab, index) => foldHtml(tab as Blockquote, data.group, index === 0)).join('')}</div>`;
  }
  if (data?.fold) return foldHtml(quote);
  const inside = proseHtml(children);
  if (data?.indented) return `<div class="prose-indent">${inside}</div>`;
  if (!data?.alert) return `<blockquote>${inside}</blockquote>`;
  return `<div class="prose-alert prose-${data.alert}" role="note"><p class="prose-alert-title">${capitalised(data.alert)}</p>${inside}</div>`;
}

function itemHtml({ checked, children }: ListItem): string {
  const [first, ...rest] = children;
  let box = '';
  if (typeof checked === 'boolean') box = checked ? '☑ ' : '☐ ';
  return `<li>${box}${proseHtml(first?.type === 'paragraph' ? [...first.children, ...rest] : children)}</li>`;
}

function tableHtml({ children: rows, align }: Table): string {
  const [head, ...body] = rows.map((row, index) => {
    const cells = row.children.map((cell, column) => {
      const html = proseHtml(cell.children);
      const tag = index === 0 && html ? 'th' : 'td';
      const side = align?.[column];
      return `<${tag}${side && side !== 'left' ? ` class="prose-${side}"` : ''}>${html}</${tag}>`;
    });
    return `<tr>${cells.join('\n')}</tr>`;
  });
  return `<div class="prose-table" tabindex="0"><table><thead>${head}</thead><tbody>${body.join('\n')}</tbody></table></div>`;
}

function nodeHtml(node: RootContent): string {
  switch (node.type) {
    case 'inlineCode':
      return `<code>${escapeHtml(node.value)}</code>`;
    case 'html':
      return /^<\/?(kbd|sub|sup)>$/.test(node.value) ? node.value : escapeHtml(node.value);
    case 'break':
      return '<br>\n';
    case 'thematicBreak':
      return '<hr>';
    case 'link':
      return `<a href="${escapeHtml(node.url)}">${proseHtml(node.children)}</a>`;
    case 'image': {
      const size = node.data?.size ? ` ${node.data.size.side}="${node.data.size.pixels}"` : '';
      return `<img src="${escapeHtml(node.url)}" alt="${escapeHtml(node.alt ?? '')}"${size} loading="lazy">`;
    }
    case 'heading':
      return `<h${node.depth}${node.data?.id ? ` id="${escapeHtml(node.data.id)}"` : ''}>${proseHtml(node.children)}</h${node.depth}>`;
    case 'code':
      return codeHtml(node);
    case 'blockquote':
      return quoteHtml(node);
    case 'table':
      return tableHtml(node);
    case 'list': {
      const items = node.children.map(itemHtml).join('\n');
      return node.ordered
        ? `<ol${(node.start ?? 1) === 1 ? '' : ` start="${node.start}"`}>${items}</ol>`
        : `<ul>${items}</ul>`;
    }
    default: {
      const inside = 'children' in node ? proseHtml(node.children) : escapeHtml('value' in node ? node.value : '');
      const tag = TAGS[node.type];
      return tag ? `<${tag}>${inside}</${tag}>` : inside;
    }
  }
}

/** Every tag in the result is written here, and all else is escaped, so help cannot bring markup of its own. */
export const proseHtml = (nodes: Prose): string => nodes.map(nodeHtml).join('');
