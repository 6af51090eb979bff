import { fold } from '../../core/model/names.ts';
import { capitalised } from '../../core/model/wording.ts';
import { findLineFrom, isBlank } from '../../core/prose/text-lines.ts';
import { CODE_SPAN, endOfFence } from './dialects.ts';
import { attributesOf } from './html.ts';

// Converts the syntax that only guides hold: Jekyll's Liquid, MDX, and the extensions of MkDocs. None of it is run.

/** `*[HTML]: Hypertext Markup Language`. */
const ABBREVIATION = /^\*\[[^\]]+\]:/;
/** JavaScript in MDX: `export const`, `import './a.css'`, or an import that spans lines. */
const SCRIPT_START = /^(export (const|function|default|let) |import \{[^}]*$|import ['"][^'"]+['"];?$)/;
/** `<script>`, `<style>`, `<head>` or `{% comment %}`. */
const INVISIBLE_BLOCK_START = /^(?:<(script|style|head)\b[^<>]*>|\{%-? *(comment) *-?%\})/i;
/** `{% include note.html %}`, `{% if … %}`, `{% endfor %}` and the like. */
const THEME_OR_LOGIC = /^\{%-? *(include +\w|(assign|(end)?(capture|if|unless|for)|elsif|else|toc)\b).*%\}$/;
/** `{{ name }}` or `{{ name | filter }}`. */
const VARIABLE = /^\{\{-? *([\w-]+) *(?:\|[^{}]*)?-?\}\}$/;
const COMPONENT_START = /^<([A-Z]\w*)(?=\s|\/|>|$)/;
/** `<Badge text="New" />` or `</Badge>`, unless it is escaped. */
const INLINE_COMPONENT = /(?<!\\)<\/?([A-Z]\w*)(?:\s[^<>]{0,300})?\/?> ?/g;
const MAX_TAG_LINES = 60;
/** `<details><summary>Title</summary> rest`. It captures the title and the rest. */
const DETAILS = /^<details\b[^<>]*>\s*(?:<summary\b[^<>]*>(.*?)<\/summary>)?(.*)$/is;
/** A JavaScript string in any of its three kinds of quotes. */
const STRING = /"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|`([^`]*)`/g;

function withoutTemplates(text: string, fields: Map<string, string>): string {
  return (
    text
      // {% link setup.md %}
      .replace(/\{%-? *(?:link|post_url) +(\S+?) *-?%\}/g, '/$1')
      // {{ '/setup' | relative_url }}
      .replace(/\{\{-? *(["'])([^"'{}]{1,300})\1 *\| *(?:relative|absolute)_url *-?\}\}/g, '$2')
      // {{ site.baseurl }}
      .replace(/\{\{ *site\.(?:baseurl|url|github\.url) *\}\}/g, '')
      // {{ page.title }}
      .replace(/\{\{ *page\.(\w+) *\}\}/g, (all, key) => fields.get(fold(key)) ?? all)
      // src={require('./a.png').default}
      .replace(/(?<==)\{(?:require|useBaseUrl)\((['"])([^'"]{1,300})\1\)(?:\.default)?\}/g, '"$2"')
      // style={{ … }}, a JSX comment, or {% raw %}
      .replace(/ (?:style|sources)=\{\{[^{}]{0,300}\}\}|\{\/\*.{0,300}?\*\/\}|\{%-? *(?:end)?raw *-?%\}/g, '')
      // An embedded frame or video becomes a link.
      .replace(/<iframe\s[^<>]{1,1000}>\s*(?:<\/iframe>)?|<video\s[^<>]{1,1000}>\s*(?:<\/video>)?/gi, (tag) => {
        const { src, title = 'Video' } = attributesOf(tag);
        return src ? `[${title.replace(/[[\]]/g, '')}](<${src}>)` : tag;
      })
      // <Link to="/setup">
      .replace(/<Link (?:to|href)=("[^"]{1,500}")[^<>]*>/g, '<a href=$1>')
      .replace(/<\/Link>/g, '</a>')
      // An attribute list after the mark that guides/guide-text.ts puts in place of an author's anchor id
      .replace(/(?<=\uE001) ?\\?\{[^{}]*\}\s*$/, '')
      .replace(/<\/br>/gi, '<br>')
      // Keys in MkDocs: ++ctrl+c++
      .replace(/(?<![\w+])\+\+([a-z][a-z0-9-]*(?:\+[a-z0-9-]+)*)\+\+(?![\w+])/g, (_, keys: string) =>
        keys.replace(/[^+]+/g, (key) => `<kbd>${key.charAt(0).toUpperCase()}${key.slice(1)}</kbd>`),
      )
  );
}

/** A component cannot be run, so the sentences among its properties are shown instead. */
function wordsOfComponent(tag: string): string[] {
  const texts = Array.from(tag.matchAll(STRING), ([, ...parts]) => parts.join('').replace(/\\(.)/g, '$1').trim());
  const sentences = texts.filter((text) => /\p{L}\S* +\S/u.test(text)).map((text) => text.replace(/\s+/g, ' '));
  return sentences.length > 1 ? sentences.map((text) => `- ${text}`) : sentences;
}

/** JavaScript ends at an empty line, unless the next line is indented or closes a bracket. */
function endOfScript(lines: string[], start: number): number {
  let end = start + 1;
  while (end < lines.length && !(isBlank(lines[end] as string) && !/^[\s})\]]/.test(lines[end + 1] ?? ''))) end++;
  return end;
}

/** The Markdown that replaces some lines, and the index of the line after those lines. */
type Replacement = [lines: string[], end: number];

const indented = ([lines, end]: Replacement, margin: string): Replacement => [
  lines.map((line) => line && margin + line),
  end,
];

class MdxAndLiquidConverter {
  readonly #lines: string[];
  readonly #fields: Map<string, string>;
  readonly #text: string;
  readonly #isMdx: boolean;
  readonly #partials: Set<string>;
  readonly #closesOnOwnLineByTag = new Map<string, boolean>();
  readonly #onComponent: (name: string) => void;
  readonly #variables: Set<string>;
  readonly #captured = new Map<string, string[]>();
  #openFolds = 0;
  /** The indentation of the open `<Tabs>`. Its items are often indented more, which would nest them in a list above. */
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

  convert(): string {
    const result: string[] = [];
    for (let at = 0; at < this.#lines.length; ) {
      const [lines, end] = this.#convertAt(at);
      for (const line of lines) result.push(line);
      at = end;
    }
    return result.join('\n');
  }

  /** Converts the line at `at`, with any further lines of the same construct. */
  #convertAt(at: number): Replacement {
    const lines = this.#lines;
    const line = lines[at] as string;
    const text = line.trim();
    const fenceEnd = endOfFence(lines, at);
    if (fenceEnd !== undefined) {
      const code = lines.slice(at, fenceEnd);
      const [, indent, caption] = /^(\s*)[`~].*\btitle=["']([^"'`]+)["']/.exec(line) ?? [];
      if (caption) code.unshift('', `${indent}\`${caption}\``, '');
      const shown = /^`+mdx-code-block/.test(text)
        ? convertMdxAndLiquid(code.slice(1, -1).join('\n'), this.#fields, true, this.#onComponent).split('\n')
        : code.filter((other) => !/^\s*\{%-? *(end)?raw *-?%\}\s*$/.test(other));
      return [shown, fenceEnd];
    }
    const margin = line.slice(0, line.length - line.trimStart().length);
    const [, language] = /^\{%-? *highlight +([\w#+-]+).*%\}$/.exec(text) ?? [];
    if (language) {
      const end = findLineFrom(lines, at, (other) => /\{%-? *endhighlight/.test(other));
      return [[`${margin}\`\`\`\`${language}`, ...lines.slice(at + 1, end), `${margin}\`\`\`\``], end + 1];
    }
    const [, tag, block] = INVISIBLE_BLOCK_START.exec(line) ?? [];
    const closing = tag ? `</${fold(tag)}>` : block && 'endcomment';
    if (closing && this.#text.includes(closing))
      return [[], findLineFrom(lines, at, (other) => other.includes(closing)) + 1];
    // Kramdown puts its table of contents in the place of the item above this.
    if (/^\{:toc\}$/.test(lines[at + 1]?.trim() ?? '') || ABBREVIATION.test(text)) return [[], at + 1];
    const liquid = this.#liquidAt(at);
    if (liquid) return liquid;
    if (/^<\/?Tabs\b/.test(text)) this.#tabsMargin = text.startsWith('</') ? undefined : margin;
    const foldBlock = this.#foldAt(at);
    const foldMargin = (/^<\/?TabItem\b/.test(text) ? this.#tabsMargin : undefined) ?? margin;
    if (foldBlock) return indented(foldBlock, foldMargin);
    if (this.#isMdx) {
      if (SCRIPT_START.test(line)) return [[], endOfScript(lines, at)];
      if (text.startsWith('{/*') && !text.includes('*/}'))
        return [[], findLineFrom(lines, at, (other) => other.includes('*/}')) + 1];
      const component = this.#componentAt(at);
      if (component) {
        const [converted, end] = indented(component, margin);
        return [['', ...converted, ''], end];
      }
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
    const isWrapperTag = /^<\/?div\b[^<>]*>$/.test(text) && (this.#isMdx || /\bmarkdown\b|^<\//.test(text));
    return [isWrapperTag ? [''] : [cleaned], at + 1];
  }

  /** A tag or variable of Jekyll on a line of its own. */
  #liquidAt(at: number): Replacement | undefined {
    const text = (this.#lines[at] as string).trim();
    const [, part] = /^\{%-? *include +([\w./-]+\.(?:md|markdown))\b.*%\}$/.exec(text) ?? [];
    if (part) return [[`{% include_relative /_includes/${part} %}`], at + 1];
    const [, name] = /^\{%-? *capture +([\w-]+) *-?%\}$/.exec(text) ?? [];
    // A captured text that the page never prints is meant for the theme, and is shown where it is written.
    if (name && this.#variables.has(name)) {
      const end = findLineFrom(this.#lines, at, (other) => other.includes('endcapture'));
      const inside = this.#lines.slice(at + 1, end).join('\n');
      this.#captured.set(name, convertMdxAndLiquid(inside, this.#fields, false, this.#onComponent).split('\n'));
      return [[], end + 1];
    }
    const captured = this.#captured.get(VARIABLE.exec(text)?.[1] ?? '');
    // `splice` empties the variable: it is printed only once, so that a text cannot grow without bounds.
    if (captured) return [['', ...captured.splice(0), ''], at + 1];
    return THEME_OR_LOGIC.test(text) ? [[], at + 1] : undefined;
  }

  /** Removes icons and badges within a line. A tag that is never closed is more likely a <Placeholder>, and stays. */
  #withoutInlineComponents(text: string): string {
    if (!this.#isMdx) return text;
    return text.replace(INLINE_COMPONENT, (tag, name: string) => {
      if (this.#partials.has(name) || name.startsWith('Tab')) return tag;
      if (tag.trimEnd().endsWith('/>')) return '';
      return this.#text.includes(`</${name}>`) ? tag.slice(tag.trimEnd().length) : tag;
    });
  }

  /** Converts tabs and collapsible blocks to the admonitions that `normaliseMarkdown` reads. */
  #foldAt(at: number): Replacement | undefined {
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
    const following = this.#lines.slice(at, at + MAX_TAG_LINES);
    const isTab = text.startsWith('<TabItem');
    const length = following.findIndex((other) => (isTab ? />\s*$/ : /<\/summary>/).test(other)) + 1 || 1;
    const start = following
      .slice(0, length)
      .map((other) => other.trim())
      .join(' ');
    // An element that closes on a line with other text is not converted, and so is shown unfolded.
    if (/<\/(details|TabItem)>/.test(start) || !this.#closesOnOwnLine(isTab ? 'TabItem' : 'details')) return undefined;
    this.#openFolds++;
    if (isTab) return [['', `:::tab ${attributesOf(start).label ?? attributesOf(start).value ?? 'Tab'}`], at + length];
    const [, summary = 'Details', rest = ''] = DETAILS.exec(start) ?? [];
    return [
      ['', `:::details ${summary.replace(/<\/?(b|strong|h\d|p)>/gi, '').trim()}`, ...(rest.trim() ? [rest] : [])],
      at + length,
    ];
  }

  /** Whether every element with this tag closes on a line of its own. */
  #closesOnOwnLine(tag: string): boolean {
    if (!this.#closesOnOwnLineByTag.has(tag)) {
      const ends = this.#lines.filter((other) => other.includes(`</${tag}>`) && !other.includes(`<${tag}`));
      this.#closesOnOwnLineByTag.set(tag, ends.length > 0 && ends.every((other) => other.trim() === `</${tag}>`));
    }
    return this.#closesOnOwnLineByTag.get(tag) === true;
  }

  #componentAt(at: number): Replacement | undefined {
    const first = (this.#lines[at] as string).trim();
    if (/^<\/[A-Z]\w*>$/.test(first)) return [[], at + 1];
    const name = COMPONENT_START.exec(first)?.[1];
    if (!name || name === 'Link' || (first.includes('>') && !first.endsWith('>')) || this.#partials.has(name))
      return undefined;
    const following = this.#lines.slice(at, at + MAX_TAG_LINES);
    const length = following.findIndex((other) => /(?<!=)>\s*$/.test(other)) + 1;
    if (length === 0) return undefined;
    const tag = following
      .slice(0, length)
      .map((other) => other.trim())
      .join(' ');
    if (name === 'Tabs' || name === 'TabItem') return [name === 'Tabs' ? [] : [tag], at + length];
    const inside = new RegExp(`>(.*)</${name}>$`).exec(tag)?.[1];
    if (!inside && tag.endsWith('/>')) this.#onComponent(name);
    const words = inside ? [inside] : wordsOfComponent(tag);
    const { href, to = href, url = to } = attributesOf(tag);
    return [url && words.length === 1 ? [`[${words[0]}](<${url}>)`] : words, at + length];
  }
}

/** Converts MDX and Liquid to Markdown. `onComponent` is called for each component that may leave a gap in the page. */
export const convertMdxAndLiquid = (...args: ConstructorParameters<typeof MdxAndLiquidConverter>): string =>
  new MdxAndLiquidConverter(...args).convert();
