import { escape as escapeHtml } from 'html-escaper';
import type {
  Blockquote,
  Code,
  FootnoteDefinition,
  FootnoteReference,
  Image,
  ListItem,
  RootContent,
  Table,
} from 'mdast';
import { isWebUrl } from '../../generator/core/model/urls.ts';
import { capitalised } from '../../generator/core/model/wording.ts';
import { isFoldTitle } from '../../generator/core/prose/folds.ts';
import { type Language, languageOfWords, wordsOutsideCode } from '../../generator/core/prose/language.ts';
import type { Prose } from '../../generator/core/prose/tree.ts';
import { asLine, KEPT_TAG } from '../../generator/core/prose/tree.ts';
import { loadGrammar } from './grammars.ts';
import { highlight } from './highlight.ts';

const TAGS: Partial<Record<RootContent['type'], string>> = {
  paragraph: 'p',
  emphasis: 'em',
  strong: 'strong',
  delete: 'del',
};

const BLOCK_TYPES = new Set(['paragraph', 'heading', 'list', 'blockquote', 'table', 'code', 'thematicBreak']);

/** The library is large, so it is loaded by the first page that has a diagram. */
let diagrams: typeof import('./diagrams/draw.ts') | undefined;

/**
 * A code block. It has a tabindex because it may scroll. The stylesheet draws the prompt, so that the prompt is never
 * copied.
 */
function codeHtml({ value, lang, data }: Code): string {
  const diagram = data?.diagram && diagrams?.drawDiagram(value, data.diagram);
  if (diagram) return diagram;
  if (data?.output) return `<pre class="output" tabindex="0"><samp>${escapeHtml(value)}</samp></pre>`;
  const prompt = data?.prompt ? ` data-prompt="${escapeHtml(data.prompt)}"` : '';
  return `<pre class="code" tabindex="0"${prompt}><code>${highlight(value, lang ?? undefined, data?.links)}</code></pre>`;
}

function foldHtml({ data, children }: Blockquote, attributes = ''): string {
  const [first, ...others] = children;
  const title = isFoldTitle(first) ? proseHtml(asLine([first])) : 'Details';
  const content = proseHtml(isFoldTitle(first) ? others : children);
  return `<details class="prose-fold"${attributes}${data?.open ? ' open' : ''}><summary>${title}</summary>${content}</details>`;
}

/** Tabs are folds that share a name, so that they work without scripts. */
function tabsHtml({ data, children }: Blockquote): string {
  const name = ` name="${escapeHtml(data?.group ?? '')}"`;
  return `<div class="prose-tabs">${children.map((tab) => foldHtml(tab as Blockquote, name)).join('')}</div>`;
}

const markId = (note: string, occurrence = 1): string =>
  escapeHtml(`fnref-${note}${occurrence > 1 ? `-${occurrence}` : ''}`);

const footnoteMarkHtml = ({ identifier, label, data }: FootnoteReference): string =>
  `<sup class="prose-mark"><a id="${markId(identifier, data?.occurrence)}" href="#fn-${escapeHtml(identifier)}" role="doc-noteref">${escapeHtml(label ?? '')}</a></sup>`;

/** A note, with a link back to each of its marks at the end of its last paragraph. */
function footnoteHtml({ identifier, label, data, children }: FootnoteDefinition): string {
  const links = Array.from({ length: data?.marks ?? 0 }, (_, at) => {
    const name = `Back to mark ${escapeHtml(label ?? '')}${at > 0 ? `, use ${at + 1}` : ''}`;
    // The variation selector keeps the arrow from being drawn as an emoji.
    return ` <a href="#${markId(identifier, at + 1)}" role="doc-backlink" aria-label="${name}">↩\ufe0e${at > 0 ? `<sup>${at + 1}</sup>` : ''}</a>`;
  }).join('');
  const text = proseHtml(children);
  const linked = text.endsWith('</p>') ? `${text.slice(0, -'</p>'.length)}${links}</p>` : `${text}<p>${links}</p>`;
  return `<li id="fn-${escapeHtml(identifier)}">${linked}</li>`;
}

function imageHtml({ url, alt, data }: Image): string {
  const size = data?.size ? ` ${data.size.side}="${data.size.pixels}"` : '';
  const theme = data?.theme ? ` class="prose-only-${data.theme}"` : '';
  // Another site need not learn which page a reader has open.
  const referrer = isWebUrl(url) ? ' referrerpolicy="no-referrer"' : '';
  return `<img src="${escapeHtml(url)}" alt="${escapeHtml(alt ?? '')}"${size}${theme}${referrer} loading="lazy">`;
}

function alertHtml({ data, children }: Blockquote, kind: string): string {
  const [first, ...others] = children;
  const hasTitle = data?.title && isFoldTitle(first);
  const title = hasTitle
    ? proseHtml(first.children.flatMap((bold) => ('children' in bold ? bold.children : [])))
    : capitalised(kind);
  return `<div class="prose-alert prose-${kind}" role="note"><p class="prose-alert-title">${title}</p>${proseHtml(hasTitle ? others : children)}</div>`;
}

function quoteHtml(quote: Blockquote): string {
  const { data, children } = quote;
  if (data?.fold === 'tabs') return tabsHtml(quote);
  if (data?.fold) return foldHtml(quote);
  if (data?.alert) return alertHtml(quote, data.alert);
  const inside = proseHtml(children);
  if (data?.footnotes) return `<div class="prose-footnotes" role="doc-endnotes"><ol>${inside}</ol></div>`;
  if (data?.indented) return `<div class="prose-indent">${inside}</div>`;
  return `<blockquote>${inside}</blockquote>`;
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
      return KEPT_TAG.test(node.value) ? node.value : escapeHtml(node.value);
    case 'break':
      return '<br>\n';
    case 'thematicBreak':
      return '<hr>';
    case 'link':
      return `<a href="${escapeHtml(node.url)}">${proseHtml(node.children)}</a>`;
    case 'image':
      return imageHtml(node);
    case 'footnoteReference':
      return footnoteMarkHtml(node);
    case 'footnoteDefinition':
      return footnoteHtml(node);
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

/** The prose with `lang` and `dir` on each block but code, or on a `span` if it is a part of a line. */
function htmlInLanguage(prose: Prose, language: Language | undefined): string {
  if (!language || prose.length === 0) return proseHtml(prose);
  const attributes = ` lang="${escapeHtml(language.tag)}"${language.isRightToLeft ? ' dir="rtl"' : ''}`;
  if (!prose.some(({ type }) => BLOCK_TYPES.has(type))) return `<span${attributes}>${proseHtml(prose)}</span>`;
  const blockHtml = (node: RootContent): string =>
    node.type === 'code' ? nodeHtml(node) : nodeHtml(node).replace(/^<\w+/, (tag) => tag + attributes);
  return prose.map(blockHtml).join('');
}

async function loadDiagrams(): Promise<void> {
  diagrams = await import('./diagrams/draw.ts');
}

/** Starts to load what the code blocks need and is not loaded yet. */
function loadsFor(nodes: Prose): Promise<unknown>[] {
  return nodes.flatMap((node) => {
    if (node.type !== 'code') return node.type !== 'paragraph' && 'children' in node ? loadsFor(node.children) : [];
    if (node.data?.diagram) return diagrams ? [] : loadDiagrams();
    return loadGrammar(node.lang ?? '') ?? [];
  });
}

/**
 * Prose as a page prints it. `language` is what its entry states. The result is a promise only if something must be
 * loaded first, since waiting would slow down every page.
 */
export function pageProseHtml(prose: Prose, language?: string): string | Promise<string> {
  const print = (): string => htmlInLanguage(prose, languageOfWords(wordsOutsideCode(prose), language));
  const loads = loadsFor(prose);
  return loads.length > 0 ? Promise.all(loads).then(print) : print();
}
