import { escape as escapeHtml } from 'html-escaper';
import type { Blockquote, Image, ImageReference, List, Nodes, Parents, Root, Table } from 'mdast';
import { DEEPEST_MARKDOWN, walk, wordsOf } from '../../generator/core/prose/markdown-tree.ts';
import type { PageContext } from '../../generator/views/catalog.ts';
import { renderFence } from './code-block.ts';
import type { Outline } from './headings.ts';
import { anchor, hrefOfAddress, inlineCode, linkMentions } from './page-links.ts';
import { renderList } from './text-html.ts';

const ALERT = /^\[!(note|tip|important|warning|caution)\]\s*/i;
const TAGS = { emphasis: 'em', strong: 'strong', delete: 'del' };
// Tags that Markdown has no mark for. Any other is more likely a <placeholder>, and is shown as it was typed.
const PAIRED_TAG = /^<(kbd|sub|sup)>$/i;
const UNSEEN_TAG = /^(<!--((?!-->).)*-->\s*)+$/s;

interface Place {
  depth: number;
  /** Absent where nothing may be a link: inside another link, a heading or a summary. */
  page?: PageContext;
}

/** Every tag in its result is written here, and all else is escaped, so help cannot bring markup of its own. */
export class MarkdownWriter {
  readonly #root: Root;
  readonly #outline: Outline | undefined;
  readonly #page: PageContext | undefined;
  #definitions: Map<string, string> | undefined;

  /** Without a page, it writes one line with no blocks and no links. */
  constructor(root: Root, page?: PageContext, outline?: Outline) {
    this.#root = root;
    this.#page = page;
    this.#outline = outline;
  }

  write(): string {
    return this.#blocks(this.#root, { depth: 0, page: this.#page });
  }

  #blocks({ children }: Parents, place: Place): string {
    const inner = { ...place, depth: place.depth + 1 };
    return children.map((child) => this.#node(child, inner)).join(this.#page ? '\n' : ' ');
  }

  #phrases({ children }: Parents, place: Place): string {
    const inner = { ...place, depth: place.depth + 1 };
    const isTag = (at: number, tag: string): boolean => {
      const node = children[at];
      return node?.type === 'html' && node.value.toLowerCase() === tag;
    };
    let html = '';
    for (let at = 0; at < children.length; at++) {
      const child = children[at] as Nodes;
      const tag = child.type === 'html' && PAIRED_TAG.exec(child.value)?.[1]?.toLowerCase();
      if (tag && isTag(at + 2, `</${tag}>`)) {
        html += `<${tag}>${this.#node(children[at + 1] as Nodes, inner)}</${tag}>`;
        at += 2;
      } else if (child.type === 'html') html += this.#tag(child.value);
      else html += this.#node(child, inner);
    }
    return html;
  }

  #tag(written: string): string {
    if (/^<br ?\/?>$/i.test(written)) return this.#page ? '<br>' : ' ';
    return UNSEEN_TAG.test(written) ? '' : escapeHtml(written);
  }

  #node(node: Nodes, place: Place): string {
    if (place.depth > DEEPEST_MARKDOWN) return escapeHtml(wordsOf(node));
    switch (node.type) {
      case 'text':
        return linkMentions(node.value, place.page);
      case 'inlineCode':
        return inlineCode(node.value, place.page);
      case 'emphasis':
      case 'strong':
      case 'delete':
        return `<${TAGS[node.type]}>${this.#phrases(node, place)}</${TAGS[node.type]}>`;
      case 'break':
        return this.#page ? '<br>\n' : ' ';
      case 'link':
      case 'linkReference':
        return this.#link(node, this.#phrases(node, { depth: place.depth }), place);
      case 'image':
      case 'imageReference':
        return this.#image(node, place);
      case 'footnoteReference':
        return `<sup>${escapeHtml(node.label ?? node.identifier)}</sup>`;
      case 'definition':
        return '';
      default:
        return this.#page ? this.#block(node, place, this.#page) : this.#blockInLine(node, place);
    }
  }

  #blockInLine(node: Nodes, place: Place): string {
    if (node.type === 'paragraph' || node.type === 'heading') return this.#phrases(node, place);
    return 'children' in node ? this.#blocks(node, place) : this.#tag(wordsOf(node));
  }

  #block(node: Nodes, place: Place, page: PageContext): string {
    switch (node.type) {
      case 'paragraph':
        return `<p>${this.#phrases(node, place)}</p>`;
      case 'heading':
        return this.#outline?.write(node.depth, wordsOf(node), this.#phrases(node, { depth: place.depth })) ?? '';
      case 'code':
        return renderFence(node.value, node.lang ?? '', page);
      case 'html': {
        const shown = this.#tag(node.value);
        return shown && `<p>${shown.replaceAll('\n', '<br>\n')}</p>`;
      }
      case 'thematicBreak':
        return '<hr>';
      case 'blockquote':
        return this.#quote(node, place);
      case 'list':
        return this.#list(node, place);
      case 'table':
        return this.#table(node, place);
      case 'footnoteDefinition':
        return `<div class="prose-footnote"><sup>${escapeHtml(node.label ?? node.identifier)}</sup>${this.#blocks(node, place)}</div>`;
      default:
        return escapeHtml(wordsOf(node));
    }
  }

  #addressOf(node: { url: string } | { identifier: string }): string {
    if ('url' in node) return node.url;
    this.#definitions ??= new Map(
      [...walk(this.#root)].flatMap(([one]) => (one.type === 'definition' ? [[one.identifier, one.url] as const] : [])),
    );
    return this.#definitions.get(node.identifier) ?? '';
  }

  #link(node: { url: string } | { identifier: string }, label: string, { page }: Place): string {
    const address = this.#addressOf(node);
    const href = page && hrefOfAddress(address, page);
    return href ? anchor(href, label || escapeHtml(address)) : label;
  }

  /** A page loads nothing from elsewhere, so a picture becomes a link to it. */
  #image(node: Image | ImageReference, place: Place): string {
    return this.#link(node, escapeHtml(node.alt || 'Image'), place);
  }

  #quote(node: Blockquote, place: Place): string {
    const [first, ...others] = node.children;
    const [lead, ...phrases] = first?.type === 'paragraph' ? first.children : [];
    const [mark, word] = (lead?.type === 'text' && ALERT.exec(lead.value)) || [];
    if (lead?.type !== 'text' || !mark || !word) return `<blockquote>${this.#blocks(node, place)}</blockquote>`;
    const kind = word.toLowerCase();
    const value = lead.value.slice(mark.length);
    const opening: Blockquote['children'] =
      value || phrases.length ? [{ type: 'paragraph', children: [{ type: 'text', value }, ...phrases] }] : [];
    const inside = this.#blocks({ type: 'blockquote', children: [...opening, ...others] }, place);
    const title = `<p class="prose-alert-title">${kind[0]?.toUpperCase()}${kind.slice(1)}</p>`;
    return `<div class="prose-alert prose-${kind}" role="note">${title}\n${inside}</div>`;
  }

  #list(node: List, place: Place): string {
    const inner = { ...place, depth: place.depth + 1 };
    const items = node.children.map((item) => {
      const [first, ...rest] = item.children;
      const box = typeof item.checked === 'boolean' ? (item.checked ? '☑ ' : '☐ ') : '';
      if (first?.type !== 'paragraph') return `<li>${box}${this.#blocks(item, inner)}</li>`;
      const others = rest.length ? `\n${this.#blocks({ type: 'listItem', children: rest }, inner)}` : '';
      return `<li>${box}${this.#phrases(first, inner)}${others}</li>`;
    });
    return renderList(items.join('\n'), node.ordered ? (node.start ?? 1) : undefined);
  }

  #table({ children: rows, align }: Table, place: Place): string {
    const [head, ...body] = rows.map((row, index) => {
      const cells = row.children.map((cell, column) => {
        const html = this.#phrases(cell, place);
        const tag = index === 0 && html ? 'th' : 'td';
        const side = align?.[column];
        return `<${tag}${side && side !== 'left' ? ` class="prose-${side}"` : ''}>${html}</${tag}>`;
      });
      return `<tr>${cells.join('\n')}</tr>`;
    });
    return `<div class="prose-table" tabindex="0"><table><thead>${head}</thead>\n<tbody>${body.join('\n')}</tbody></table></div>`;
  }
}
