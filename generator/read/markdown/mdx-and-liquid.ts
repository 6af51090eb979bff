import { fold } from '../../core/model/names.ts';
import { capitalised } from '../../core/model/wording.ts';
import { findFrom, isBlank } from '../../core/prose/text-lines.ts';
import { CODE_SPAN, endOfFence } from './dialects.ts';
import { attributesOf } from './html.ts';

// The templates of Jekyll, the code of MDX and the extras of MkDocs, which only guides hold. Nothing of it is run.

const ABBREVIATION = /^\*\[[^\]]+\]:/;
const SCRIPT_START = /^(export (const|function|default|let) |import \{[^}]*$|import ['"][^'"]+['"];?$)/;
const UNSEEN_START = /^(?:<(script|style|head)\b[^<>]*>|\{%-? *(comment) *-?%\})/i;
const THEME_OR_LOGIC = /^\{%-? *(include +\w|(assign|(end)?(capture|if|unless|for)|elsif|else|toc)\b).*%\}$/;
const VARIABLE = /^\{\{-? *([\w-]+) *(?:\|[^{}]*)?-?\}\}$/;
const COMPONENT_START = /^<([A-Z]\w*)(?=\s|\/|>|$)/;
const INLINE_COMPONENT = /(?<!\\)<\/?([A-Z]\w*)(?:\s[^<>]{0,300})?\/?> ?/g;
const LONGEST_TAG_LINES = 60;
const DETAILS = /^<details\b[^<>]*>\s*(?:<summary\b[^<>]*>(.*?)<\/summary>)?(.*)$/is;
const STRING = /"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|`([^`]*)`/g;

function withoutTemplates(text: string, fields: Map<string, string>): string {
  return text
    .replace(/\{%-? *(?:link|post_url) +(\S+?) *-?%\}/g, '/$1')
    .replace(/\{\{-? *(["'])([^"'{}]{1,300})\1 *\| *(?:relative|absolute)_url *-?\}\}/g, '$2')
    .replace(/\{\{ *site\.(?:baseurl|url|github\.url) *\}\}/g, '')
    .replace(/\{\{ *page\.(\w+) *\}\}/g, (all, key) => fields.get(fold(key)) ?? all)
    .replace(/(?<==)\{(?:require|useBaseUrl)\((['"])([^'"]{1,300})\1\)(?:\.default)?\}/g, '"$2"')
    .replace(/ (?:style|sources)=\{\{[^{}]{0,300}\}\}|\{\/\*.{0,300}?\*\/\}|\{%-? *(?:end)?raw *-?%\}/g, '')
    .replace(/<iframe\s[^<>]{1,1000}>\s*(?:<\/iframe>)?|<video\s[^<>]{1,1000}>\s*(?:<\/video>)?/gi, (tag) => {
      const { src, title = 'Video' } = attributesOf(tag);
      return src ? `[${title.replace(/[[\]]/g, '')}](<${src}>)` : tag;
    })
    .replace(/<Link (?:to|href)=("[^"]{1,500}")[^<>]*>/g, '<a href=$1>')
    .replace(/<\/Link>/g, '</a>')
    .replace(/(?<=\uE001) ?\\?\{[^{}]*\}\s*$/, '')
    .replace(/<\/br>/gi, '<br>')
    .replace(/(?<![\w+])\+\+([a-z][a-z0-9-]*(?:\+[a-z0-9-]+)*)\+\+(?![\w+])/g, (_, keys: string) =>
      keys.replace(/[^+]+/g, (key) => `<kbd>${key.charAt(0).toUpperCase()}${key.slice(1)}</kbd>`),
    );
}

/** A component cannot be run, so the sentences among its properties stand for it. */
function wordsOfComponent(tag: string): string[] {
  const texts = Array.from(tag.matchAll(STRING), ([, ...parts]) => parts.join('').replace(/\\(.)/g, '$1').trim());
  const sentences = texts.filter((text) => /\p{L}\S* +\S/u.test(text)).map((text) => text.replace(/\s+/g, ' '));
  return sentences.length > 1 ? sentences.map((text) => `- ${text}`) : sentences;
}

/** At an empty line after which nothing is indented or closed. */
function endOfScript(lines: string[], start: number): number {
  let end = start + 1;
  while (end < lines.length && !(isBlank(lines[end] as string) && !/^[\s})\]]/.test(lines[end + 1] ?? ''))) end++;
  return end;
}

class Cleaner {
  readonly #lines: string[];
  readonly #fields: Map<string, string>;
  readonly #text: string;
  readonly #isMdx: boolean;
  readonly #partials: Set<string>;
  readonly #endings = new Map<string, boolean>();
  readonly #onComponent: (name: string) => void;
  readonly #variables: Set<string>;
  readonly #captured = new Map<string, string[]>();
  #openFolds = 0;
  /** That of the last `Tabs`. Its items are often set further in, which would put them in a list above it. */
  #tabsMargin: string | undefined;

  constructor(text: string, fields: Map<string, string>, isMdx: boolean, onComponent: (name: string) => void) {
    this.#onComponent = onComponent;
    this.#text = text;
    this.#lines = text.split('\n');
    this.#fields = fields;
    this.#variables = new Set(this.#lines.flatMap((line) => VARIABLE.exec(line.trim())?.[1] ?? []));
    this.#partials = new Set(
      Array.from(text.matchAll(/^import +(\w+) +from +.*\.mdx?['"]/gm), ([, name = '']) => name),
    );
    this.#isMdx = isMdx || /^import .+ from ['"]/m.test(text);
  }

  clean(): string {
    const done: string[] = [];
    for (let at = 0; at < this.#lines.length; ) {
      const [lines, end] = this.#next(at);
      for (const line of lines) done.push(line);
      at = end;
    }
    return done.join('\n');
  }

  /** What stands for the lines from `at` up to `end`. */
  #next(at: number): [lines: string[], end: number] {
    const lines = this.#lines;
    const line = lines[at] as string;
    const text = line.trim();
    const fenceEnd = endOfFence(lines, at);
    if (fenceEnd !== undefined) {
      const code = lines.slice(at, fenceEnd);
      const [, indent, caption] = /^(\s*)[`~].*\btitle=["']([^"'`]+)["']/.exec(line) ?? [];
      if (caption) code.unshift('', `${indent}\`${caption}\``, '');
      const shown = /^`+mdx-code-block/.test(text)
        ? withoutLeftovers(code.slice(1, -1).join('\n'), this.#fields, true, this.#onComponent).split('\n')
        : code.filter((one) => !/^\s*\{%-? *(end)?raw *-?%\}\s*$/.test(one));
      return [shown, fenceEnd];
    }
    const margin = line.slice(0, line.length - line.trimStart().length);
    const [, language] = /^\{%-? *highlight +([\w#+-]+).*%\}$/.exec(text) ?? [];
    if (language) {
      const end = findFrom(lines, at, (one) => /\{%-? *endhighlight/.test(one));
      return [[`${margin}\`\`\`\`${language}`, ...lines.slice(at + 1, end), `${margin}\`\`\`\``], end + 1];
    }
    const [, tag, block] = UNSEEN_START.exec(line) ?? [];
    const closing = tag ? `</${fold(tag)}>` : block && 'endcomment';
    if (closing && this.#text.includes(closing)) return [[], findFrom(lines, at, (one) => one.includes(closing)) + 1];
    // Kramdown puts its table of contents in the place of the item above this.
    if (/^\{:toc\}$/.test(lines[at + 1]?.trim() ?? '') || ABBREVIATION.test(text)) return [[], at + 1];
    const liquid = this.#liquid(at);
    if (liquid) return liquid;
    if (/^<\/?Tabs\b/.test(text)) this.#tabsMargin = text.startsWith('</') ? undefined : margin;
    const box = this.#fold(at);
    const boxMargin = (/^<\/?TabItem\b/.test(text) ? this.#tabsMargin : undefined) ?? margin;
    if (box) return [box[0].map((one) => one && boxMargin + one), box[1]];
    if (this.#isMdx) {
      if (SCRIPT_START.test(line)) return [[], endOfScript(lines, at)];
      if (text.startsWith('{/*') && !text.includes('*/}'))
        return [[], findFrom(lines, at, (one) => one.includes('*/}')) + 1];
      const component = this.#component(at);
      if (component) return [['', ...component[0].map((one) => one && margin + one), ''], component[1]];
    }
    // A definition, under its term, becomes an item of a list.
    if (/^: {1,3}\S/.test(line) && at > 0) return [[`-${line.slice(1)}`], at + 1];
    if (!/[{<+]/.test(line)) return [[line], at + 1];
    // A cell of a table can hold a list only as HTML.
    const row = text.includes('|') ? line.replace(/<\/?[uo]l>|<\/li>/gi, '').replace(/<li>/gi, '<br>• ') : line;
    const cleaned = row
      .split(CODE_SPAN)
      .map((piece, index) => (index % 2 ? piece : this.#withoutInlineComponents(withoutTemplates(piece, this.#fields))))
      .join('');
    // Unlike GitHub, MkDocs and MDX read Markdown that follows such a tag at once.
    const wraps = /^<\/?div\b[^<>]*>$/.test(text) && (this.#isMdx || /\bmarkdown\b|^<\//.test(text));
    return [wraps ? [''] : [cleaned], at + 1];
  }

  /** A tag or variable of Jekyll on a line of its own. */
  #liquid(at: number): [lines: string[], end: number] | undefined {
    const text = (this.#lines[at] as string).trim();
    const [, part] = /^\{%-? *include +([\w./-]+\.(?:md|markdown))\b.*%\}$/.exec(text) ?? [];
    if (part) return [[`{% include_relative /_includes/${part} %}`], at + 1];
    const [, name] = /^\{%-? *capture +([\w-]+) *-?%\}$/.exec(text) ?? [];
    // What only the theme would use is shown where it is written.
    if (name && this.#variables.has(name)) {
      const end = findFrom(this.#lines, at, (one) => one.includes('endcapture'));
      const inside = this.#lines.slice(at + 1, end).join('\n');
      this.#captured.set(name, withoutLeftovers(inside, this.#fields, false, this.#onComponent).split('\n'));
      return [[], end + 1];
    }
    const captured = this.#captured.get(VARIABLE.exec(text)?.[1] ?? '');
    // Once, so that a text cannot grow without bounds.
    if (captured) return [['', ...captured.splice(0), ''], at + 1];
    return THEME_OR_LOGIC.test(text) ? [[], at + 1] : undefined;
  }

  /** An icon or a badge amid words. A tag that nothing closes is more likely a <Placeholder>. */
  #withoutInlineComponents(text: string): string {
    if (!this.#isMdx) return text;
    return text.replace(INLINE_COMPONENT, (tag, name: string) => {
      if (this.#partials.has(name) || name.startsWith('Tab')) return tag;
      if (tag.trimEnd().endsWith('/>')) return '';
      return this.#text.includes(`</${name}>`) ? tag.slice(tag.trimEnd().length) : tag;
    });
  }

  /** Tabs, and what is folded away, as the boxes that `normaliseMarkdown` knows. */
  #fold(at: number): [lines: string[], end: number] | undefined {
    const text = (this.#lines[at] as string).trim();
    const [, tab] = /^===[+!]? +(".*")$/.exec(text) ?? [];
    if (tab) return [[`!!! tab ${tab}`], at + 1];
    const [, type, title] = /^\?\?\?\+? ?([\w-]+)[^"]*(".*")?$/.exec(text) ?? [];
    if (type) return [[`!!! details ${title ?? `"${capitalised(type)}"`}`], at + 1];
    if (/^<\/(TabItem|details)>$/.test(text) && this.#openFolds > 0) {
      this.#openFolds--;
      return [[':::', ''], at + 1];
    }
    if (!/^<(details|TabItem)\b/.test(text)) return undefined;
    const following = this.#lines.slice(at, at + LONGEST_TAG_LINES);
    const isTab = text.startsWith('<TabItem');
    const length = following.findIndex((one) => (isTab ? />\s*$/ : /<\/summary>/).test(one)) + 1 || 1;
    const start = following
      .slice(0, length)
      .map((one) => one.trim())
      .join(' ');
    // One that ends on the line of other text is left to be shown unfolded.
    if (/<\/(details|TabItem)>/.test(start) || !this.#endsAlone(isTab ? 'TabItem' : 'details')) return undefined;
    this.#openFolds++;
    if (isTab) return [['', `:::tab ${attributesOf(start).label ?? attributesOf(start).value ?? 'Tab'}`], at + length];
    const [, summary = 'Details', rest = ''] = DETAILS.exec(start) ?? [];
    return [
      ['', `:::details ${summary.replace(/<\/?(b|strong|h\d|p)>/gi, '').trim()}`, ...(rest.trim() ? [rest] : [])],
      at + length,
    ];
  }

  /** Whether every such element ends on a line of its own. */
  #endsAlone(tag: string): boolean {
    if (!this.#endings.has(tag)) {
      const ends = this.#lines.filter((one) => one.includes(`</${tag}>`) && !one.includes(`<${tag}`));
      this.#endings.set(tag, ends.length > 0 && ends.every((one) => one.trim() === `</${tag}>`));
    }
    return this.#endings.get(tag) === true;
  }

  #component(at: number): [lines: string[], end: number] | undefined {
    const first = (this.#lines[at] as string).trim();
    if (/^<\/[A-Z]\w*>$/.test(first)) return [[], at + 1];
    const name = COMPONENT_START.exec(first)?.[1];
    if (!name || name === 'Link' || (first.includes('>') && !first.endsWith('>')) || this.#partials.has(name))
      return undefined;
    const following = this.#lines.slice(at, at + LONGEST_TAG_LINES);
    const length = following.findIndex((one) => /(?<!=)>\s*$/.test(one)) + 1;
    if (length === 0) return undefined;
    const tag = following
      .slice(0, length)
      .map((one) => one.trim())
      .join(' ');
    if (name === 'Tabs' || name === 'TabItem') return [name === 'Tabs' ? [] : [tag], at + length];
    const inside = new RegExp(`>(.*)</${name}>$`).exec(tag)?.[1];
    if (!inside && tag.endsWith('/>')) this.#onComponent(name);
    const words = inside ? [inside] : wordsOfComponent(tag);
    const { href, to = href, url = to } = attributesOf(tag);
    return [url && words.length === 1 ? [`[${words[0]}](<${url}>)`] : words, at + length];
  }
}

/** `onComponent` hears of each component whose place on the page may now be empty. */
export const withoutLeftovers = (...args: ConstructorParameters<typeof Cleaner>): string =>
  new Cleaner(...args).clean();
