import { renderMermaidSVG } from 'beautiful-mermaid';
import { escape as escapeHtml } from 'html-escaper';
import { SaxesParser } from 'saxes';
import { readDiagram, wordsIn } from './source.ts';

// Laying out takes more than linear time, so a larger diagram keeps its code.
const LONGEST_SOURCE = 10_000;
const MOST_LINKS = 200;
/** A wide diagram shrinks to this share of its size, and then scrolls, so that its text stays legible. */
const SMALLEST_SCALE = 0.75;

const ELEMENTS = new Set('defs marker g rect circle ellipse line polyline polygon path text tspan title'.split(' '));
/** The attributes that place and colour a shape. */
const ATTRIBUTE =
  /^([cdr]?[xy][12]?|[dr]|width|height|points|transform|class|id|orient|ref[XY]|marker(-start|-end|Width|Height)|fill|stroke(-[a-z]+)?|font-(size|style|weight)|text-(anchor|decoration))$/;
/** Numbers, names and colours, with no function but these. An author's `style` statement can supply any value. */
const SAFE_VALUE = /^([\w\s#%.,-]|(?<![\w-])(var|rgba?|hsla?|rotate|translate)\([\w\s#%.,/-]*\))*$/;
const MARKER_REFERENCE = /^url\(#([\w-]+)\)$/;
const THEME_COLOUR = /^(none|transparent|var\(.*)$/;

interface Drawing {
  width: number;
  height: number;
  shapes: string;
  /** The text of the drawing, and the names of its shapes. */
  words: string;
  links: number;
}

function attributeHtml(name: string, value: string, id: string): string {
  const marker = MARKER_REFERENCE.exec(value)?.[1];
  if (!ATTRIBUTE.test(name) || !(marker || SAFE_VALUE.test(value))) return '';
  if (marker) return ` ${name}="url(#${id}-${marker})"`;
  if (name === 'id') return ` id="${id}-${value}"`;
  // The library's other classes, such as `note`, would pick up the styles of the page.
  if (name === 'class' && !/^(mono|xychart)/.test(value)) return '';
  return ` ${name}="${value.replace(/(\.\d\d)\d+/g, '$1')}"`;
}

/**
 * Copies the shapes and the text from the library's SVG, and nothing else. Its stylesheet, which imports a web font, is
 * replaced by diagrams.css. Every id gets the prefix `id`, since a page may have several diagrams.
 */
function copyDrawing(svg: string, id: string): Drawing {
  const drawing: Drawing = { width: 0, height: 0, shapes: '', words: '', links: 0 };
  const parser = new SaxesParser();
  const open: string[] = [];
  let authorsFill: string | undefined;
  parser.on('opentag', ({ name, attributes }) => {
    open.push(name);
    if (name === 'svg') Object.assign(drawing, { width: Number(attributes.width), height: Number(attributes.height) });
    if (!ELEMENTS.has(name)) return;
    const { fill = 'none' } = attributes;
    const entries = Object.entries(attributes);
    if (attributes.class === 'edge') drawing.links++;
    for (const [key, value] of entries) if (/^data-(id|type|actor)$/.test(key)) drawing.words += ` ${value} `;
    let html = entries.map(([key, value]) => attributeHtml(key, value, id)).join('');
    if (name === 'g') authorsFill = undefined;
    else if (name !== 'text' && !THEME_COLOUR.test(fill) && SAFE_VALUE.test(fill)) authorsFill = fill;
    // An author's fill is the same in both themes, so the text on it is black or white by its lightness.
    else if (name === 'text' && authorsFill && THEME_COLOUR.test(fill))
      html += ` style="fill:lch(from ${authorsFill} calc((55 - l) * 999) 0 0)"`;
    drawing.shapes += `<${name}${html}>`;
  });
  parser.on('text', (text) => {
    if (!/^(text|tspan|title)$/.test(open.at(-1) ?? '')) return;
    drawing.shapes += escapeHtml(text);
    drawing.words += ` ${text}`;
  });
  parser.on('closetag', ({ name }) => {
    open.pop();
    if (name === 'g' || name === 'defs') authorsFill = undefined;
    if (ELEMENTS.has(name)) drawing.shapes += `</${name}>`;
  });
  parser.write(svg).close();
  return drawing;
}

/** A Mermaid diagram as HTML. Undefined if it cannot be drawn, or if the drawing would lack a word or a link. */
export function drawDiagram(code: string, id: string): string | undefined {
  if (code.length > LONGEST_SOURCE) return undefined;
  const { text, title, description, words, links } = readDiagram(code);
  if (links > MOST_LINKS) return undefined;
  let drawing: Drawing;
  try {
    drawing = copyDrawing(renderMermaidSVG(text, { transparent: true, padding: 12 }), id);
  } catch {
    // The library throws on a kind of diagram that it does not know.
    return undefined;
  }
  const drawn = new Set(wordsIn(drawing.words));
  const isWhole = drawn.size > 0 && drawing.links >= links && words.every((word) => drawn.has(word));
  const [width, height] = [Math.ceil(drawing.width), Math.ceil(drawing.height)];
  if (!isWhole || !(width > 0 && height > 0)) return undefined;
  const size = `viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" style="min-width:${Math.round(width * SMALLEST_SCALE)}px"`;
  const label = escapeHtml(description ?? title ?? 'Diagram');
  const caption = title ? `<figcaption>${escapeHtml(title)}</figcaption>` : '';
  return `<figure class="prose-diagram" tabindex="0" aria-label="${label}">${caption}<svg ${size}>${drawing.shapes}</svg></figure>`;
}
