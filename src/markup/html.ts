import { escape as escapeHtml } from 'html-escaper';

/** Markup that is safe to put in a page. */
export class Html {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

/** Text is escaped; false and undefined are nothing. */
export type Content = Html | string | number | false | undefined | readonly Content[];

export function sourceOf(content: Content): string {
  if (content instanceof Html) return content.source;
  if (typeof content === 'object') return content.map(sourceOf).join('');
  return content === false || content === undefined ? '' : escapeHtml(String(content));
}

/**
 * For the parts of a page that come once for each parameter: a component costs too much time there, and the browser
 * could not share it. Attribute values must be in quotes.
 */
export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  let source = parts[0] as string;
  for (let at = 0; at < values.length; at++) source += sourceOf(values[at]) + parts[at + 1];
  return new Html(source);
}

/** JSON in which no text can end the script element around it, or start a comment there. */
export const scriptJson = (data: object): string => JSON.stringify(data).replaceAll('<', '\\u003c');

export const joined = (items: readonly Content[], separator: Content = ', '): Html =>
  new Html(items.map(sourceOf).join(sourceOf(separator)));

export const code = (text: string): Html => html`<code>${text}</code>`;

const LONGEST_UNBROKEN = 18;

/** A long name, which lines may break between its words instead of at any letter. */
export const breakable = (
  name: string,
  between = /(?<=[.,[_])(?![[\]])|(?<=\p{Ll}{3})(?=\p{Lu}\p{Ll}{2})/u,
): Content => (name.length > LONGEST_UNBROKEN ? joined(name.split(between), new Html('<wbr>')) : name);

export const tag = (text: string, tone?: 'caution' | 'danger' | 'good'): Html =>
  html` <span class="tag${tone && ` ${tone}`}">${text}</span>`;

/** The rows of a description list, without those that have nothing to say. */
export const facts = (rows: [term: string, description: Content][]): Content =>
  rows.map(([term, description]) => sourceOf(description) && html`<dt>${term}</dt><dd>${description}</dd>`);
