import { extname } from 'node:path';
import { capitalised } from '../../core/model/wording.ts';
import { MAX_MARKDOWN_DEPTH } from '../../core/prose/markdown.ts';
import { dedent, fenced, findLineFrom, indentOf, isBlank, withoutBlankEnds } from '../../core/prose/text-lines.ts';
import { ALERTS, FOLDS } from '../../core/prose/tree.ts';
import { destination, imageOf } from './edits.ts';
import { attributesOf, sizeIn } from './html.ts';

// What Learn, MkDocs, Docusaurus and Jekyll add to Markdown, rewritten line by line as GitHub's Markdown.

export interface Includes {
  /** Empty for a file that cannot be included. */
  markdown(address: string): string;
  code(address: string): string;
}

const ALERT_SYNONYMS = {
  tip: /^(hint|success|check|done)$/,
  warning: /^attention$/,
  caution: /^(danger|error|fail|bug)/,
};
/** The line that opens fenced code. It captures the quote or list marks before the fence, the fence, and the label. */
const FENCE = /^([ \t>]*(?:(?:[-*+]|\d{1,9}[.)]) +)?)(`{3,}(?=[^`]*$)|~{3,})(.*)/;
/** MkDocs: `!!! note "Title"`, `??? tip` or the tab `=== "Linux"`, each above indented text. */
const INDENTED_ADMONITION = /^(?:(?:!!!|\?\?\?\+?) ?([\w-]+)((?: +[a-z]+)* *".*"| .*)?|===[+!]? +(".*"))$/;
/** `:::note Title` (Docusaurus) or `/// note | Title` (MkDocs). */
const FENCED_ADMONITION = /^(:{3,}|\/{3,}) ?([a-z][\w-]*)(?!.*:::)(.*)$/i;
/** Lines that only arrange the page: `::: zone`, `[!div …]`, `{: .wide}`, `[TOC]`, `{% raw %}`, `<Tabs>`. */
const LAYOUT_DIRECTIVE =
  /^(:{3,}$|::: ?(zone|moniker|row|column|image-end)\b.*|>? ?\[!div\b.*\]$|\{:.*\}$|\[TOC\]$|\[\[_TOC_\]\]$|\{%-? ?(end)?raw ?-?%\}$|\{\/\*.*\*\/\}$|<\/?Tabs\b[^<>]*>$|<\/TabItem>$)/;
/** `import Setup from './setup.md'`. */
const MDX_IMPORT = /^import +(.+) +from +(['"])([^'"]+)\2;?$/;
/** `[!INCLUDE [title](file.md)]`. */
const LEARN_INCLUDE = /\[!INCLUDE ?\[[^\]]{0,200}\] ?\(<?([^()<>"]{1,500}?)>?(?: "[^"]{0,200}")?\) ?\]/;
// `<!-- #include "file.md" -->` (markdown-include and web servers) or `<!-- @include: file.md -->` (VitePress).
const INCLUDE_COMMENT = /<!-- ?(?:#include (?:file=)?"([^"]{1,500}\.md)"|@include: ?(\S{1,500}\.md)) ?-->/;
const INCLUDE = new RegExp(`${LEARN_INCLUDE.source}|${INCLUDE_COMMENT.source}`, 'gi');
/** `--8<-- "file"`, `{% include_relative file %}` or `{! file !}`. */
const SNIPPET =
  /^(?:-+8<-+ +(['"])(.+)\1|\{%-? *include(?:_relative|-markdown) +(['"]?)([^'"\s]+)\3.*%\}|\{! *(\S+) *!\})$/;
export const CODE_SPAN = /((?<!`)`{1,2}[^`]+`{1,2}(?!`))/;
/** `![Logo](logo.png){ width=200 }`. */
const SIZED_PICTURE = /(!\[[^\]]{0,300}\]\([^\s()]{1,500})\)\{([^{}]{0,200}\b(?:width|height)=[^{}]{0,200})\}/g;
/** `!!! note`, `:::tip`, `:::no-loc` or `:::image`. */
const UNMISTAKABLE_DIRECTIVE = /^\s*(!!! [A-Za-z]+( ".*")?\n\s|:::[a-z]+\b.*\n)|:::(no-loc|image) /m;
/** `[!code-powershell[title](file.ps1?range=1-3)]`. It captures the language and the address. */
const LEARN_CODE_INCLUDE = /^\[!code(?:-([\w#+]+))? ?\[[^\]]*\]\(([^()"\s]+).*\]$/i;
/** `:::no-loc text="Name":::` or `:::image source="a.png":::`. */
const LEARN_INLINE_DIRECTIVE = /::: ?(no-loc|image) ((?:[^:"]|"[^"]{0,1000}"){0,200}):::/g;
/** `:material-check:{ .green }`. */
const MKDOCS_ICON = /:(octicons|material|fontawesome|simple)-[\w-]{1,60}:(\{[^{}]{0,100}\})? ?/g;
/** A fence label such as `{ .powershell }` or `powershell{1,3}`. One of its groups captures the language. */
const LABEL_WITH_OPTIONS = /^ *\{ *\.?([\w#+-]+).*|^([\w#+-]+)[{:].*/;
// `{.class}`, `{#id}` or `{key=value}` after a heading, link or picture.
const ATTRIBUTE_LIST = /(?<=\))\{:? ?(?:[.#][\w-]+|[\w-]+=)[^{}]{0,200}\}|(?<=^#.{1,300}) \\?\{:? ?#[\w-]+ ?\}$/g;

/** An admonition as one of GitHub's alerts: `> [!NOTE]`. */
function alertLines(type: string, title: string, body: string[]): string[] {
  const word = type.toLowerCase();
  const known =
    [...ALERTS, ...FOLDS].find((name) => name === word) ??
    Object.entries(ALERT_SYNONYMS).find(([, synonyms]) => synonyms.test(word))?.[0];
  const heading = title || (known || word === 'info' ? '' : capitalised(word));
  const lines = [`[!${(known ?? 'note').toUpperCase()}]`, ...(heading ? [`**${heading}**`, ''] : []), ...body];
  return ['', ...lines.map((line) => `> ${line}`.trimEnd()), ''];
}

const titleIn = (text: string): string =>
  (/"(.*)"|^\[(.*)\]/.exec(text)?.slice(1).join('') ?? text.replace(/^[\s|]+|\{.*\}$/g, ''))
    .replaceAll('**', '')
    .trim();

/** The index of the line after the fenced code that starts here; undefined if none does. */
export function endOfFence(lines: string[], start: number): number | undefined {
  const [, before = '', mark] = FENCE.exec(lines[start] as string) ?? [];
  if (!mark) return undefined;
  const leavesQuote = (line: string): boolean => before.includes('>') && !line.includes('>');
  const closes = (line: string): boolean => /^[ \t>]*(`+|~+)\s*$/.test(line) && line.includes(mark);
  const last = findLineFrom(lines, start + 1, (line) => closes(line) || leavesQuote(line));
  return leavesQuote(lines[last] ?? '') ? last : last + 1;
}

function endOfAdmonition(lines: string[], start: number, mark: string): number {
  let open = 1;
  let at = start + 1;
  for (; at < lines.length; at = endOfFence(lines, at) ?? at + 1) {
    const line = (lines[at] as string).trim();
    if (FENCED_ADMONITION.test(line) && !LAYOUT_DIRECTIVE.test(line)) open++;
    else if (line.startsWith(mark.slice(0, 3)) && /^[:/]+$/.test(line) && --open === 0) break;
  }
  return Math.min(at, lines.length);
}

/** The lines that Learn's `range="1-3,8-"` names, or all lines if there is no range. */
function inRange(code: string, range = ''): string {
  const lines = code.trimEnd().split('\n');
  const spans = [...range.matchAll(/(\d+)(-?)(\d*)/g)].map(([, first, dash, last]) => [
    Number(first),
    dash ? Number(last || lines.length) : Number(first),
  ]);
  return lines
    .filter((_, at) => spans.length === 0 || spans.some(([first = 0, last = 0]) => at + 1 >= first && at < last))
    .join('\n');
}

class DialectConverter {
  readonly #includes: Includes;
  /** The Markdown files that MDX has imported as components. */
  readonly #partials = new Map<string, string>();

  constructor(includes: Includes) {
    this.#includes = includes;
  }

  lines(lines: string[], depth = 0): string[] {
    if (depth > MAX_MARKDOWN_DEPTH) throw new Error(`it nests deeper than the limit of ${MAX_MARKDOWN_DEPTH}`);
    const groups: string[][] = [];
    for (let at = 0; at < lines.length; ) {
      const line = lines[at] as string;
      const fenceEnd = endOfFence(lines, at);
      const admonition = fenceEnd === undefined ? this.#admonitionAt(lines, at, depth) : undefined;
      if (admonition) groups.push(admonition.lines.map((inner) => line.slice(0, indentOf(line)) + inner));
      else if (fenceEnd)
        groups.push([this.#convertFenceOpening(line)], this.#withSnippets(lines.slice(at + 1, fenceEnd)));
      else groups.push(this.#convertLine(line));
      at = admonition?.end ?? fenceEnd ?? at + 1;
    }
    return groups.flat();
  }

  #convertFenceOpening(line: string): string {
    return line.replace(FENCE, (_, before, mark, info) => before + mark + info.replace(LABEL_WITH_OPTIONS, '$1$2'));
  }

  #withSnippets(lines: string[]): string[] {
    return lines.flatMap((line) => {
      const address = SNIPPET.exec(line.trim())?.[2];
      const code = address && this.#includes.code(address).trimEnd();
      return code ? code.split('\n').map((inner) => line.slice(0, indentOf(line)) + inner) : line;
    });
  }

  #admonitionAt(lines: string[], at: number, depth: number): { lines: string[]; end: number } | undefined {
    const line = lines[at] as string;
    const inside = (end: number): string[] => this.lines(dedent(withoutBlankEnds(lines.slice(at + 1, end))), depth + 1);
    const [indented, type, title = '', tab] = INDENTED_ADMONITION.exec(line.trim()) ?? [];
    if (indented) {
      const end = findLineFrom(lines, at + 1, (next) => !isBlank(next) && indentOf(next) <= indentOf(line));
      const admonition = type
        ? alertLines(type, titleIn(title), inside(end))
        : ['', `**${titleIn(tab ?? '')}**`, '', ...inside(end), ''];
      return { lines: admonition, end };
    }
    const [, mark, word = '', rest = ''] =
      (!LAYOUT_DIRECTIVE.test(line.trim()) && FENCED_ADMONITION.exec(line.trim())) || [];
    if (!mark) return undefined;
    const closing = endOfAdmonition(lines, at, mark);
    // Three slashes also start a comment in C#.
    if (closing === lines.length && mark.startsWith('/')) return undefined;
    return { lines: alertLines(word, titleIn(rest), inside(closing)), end: closing + 1 };
  }

  #convertLine(line: string): string[] {
    if (!/[[{:<]|^import /.test(line)) return [line];
    const [, before = '', text = ''] = /^([ \t>]*)(.*)$/s.exec(line.trimEnd()) as string[];
    const block = this.#convertDirective(text);
    if (block) return block.map((inner) => (before + inner).trimEnd());
    return line
      .split(CODE_SPAN)
      .map((piece, at) => (at % 2 ? piece : this.#convertInline(piece)))
      .join('')
      .split('\n')
      .map((piece, at) => (at === 0 ? piece : before + piece));
  }

  /** The Markdown for a line that is only a directive; undefined for any other line. */
  #convertDirective(text: string): string[] | undefined {
    if (LAYOUT_DIRECTIVE.test(text)) return text.startsWith('[!div') ? [] : [''];
    const [, component = '', , imported] = MDX_IMPORT.exec(text) ?? [];
    if (imported) {
      if (/\.mdx?$/.test(imported)) this.#partials.set(`<${component} />`, imported);
      return [];
    }
    if (text.startsWith('<TabItem ')) {
      const { label, value } = attributesOf(text);
      return ['', `**${label ?? value ?? 'Tab'}**`, ''];
    }
    const snippet = SNIPPET.exec(text);
    const address = this.#partials.get(text.replace(/ ?\/>$/, ' />')) ?? snippet?.[2] ?? snippet?.[4] ?? snippet?.[5];
    if (address) return this.#includes.markdown(address).split('\n');
    const [, label, linked] = LEARN_CODE_INCLUDE.exec(text) ?? [];
    const {
      source = linked,
      language = label,
      range = linked?.split('range=')[1],
    } = /^::: ?code /.test(text) ? attributesOf(text) : {};
    if (!source) return undefined;
    const code = inRange(this.#includes.code(source), range);
    return code ? fenced(code, language ?? extname(source).replace(/^\.|[?#].*/g, '')) : [];
  }

  #convertInline(text: string): string {
    return text
      .replace(LEARN_INLINE_DIRECTIVE, (_, kind, written) => {
        const { text: words = '', source = '', 'alt-text': description = '' } = attributesOf(written);
        return kind === 'image' ? imageOf(description, source) : words;
      })
      .replace(/\[!VIDEO (https:[^\s\]]{1,500})\]/gi, (_, address) => `[Video](${destination(address)})`)
      .replace(MKDOCS_ICON, '')
      .replace(/\(\{\{ ?site\.(base)?url ?\}\}\/?/g, '(/')
      .replace(SIZED_PICTURE, (_, start, list) => `${start} "${sizeIn(list)}")`)
      .replace(ATTRIBUTE_LIST, '')
      .replace(INCLUDE, (_, linked, quoted, bare) => this.#includes.markdown(linked ?? quoted ?? bare));
  }
}

export const asGitHubMarkdown = (text: string, includes: Includes): string =>
  new DialectConverter(includes).lines(text.split('\n')).join('\n');

/**
 * Converts plain text that has admonitions or Learn's directives, which cannot be meant as anything else. Plain text
 * cannot include files.
 */
export function withAlerts(text: string): string {
  if (!UNMISTAKABLE_DIRECTIVE.test(text)) return text;
  try {
    return asGitHubMarkdown(text, { markdown: () => '', code: () => '' }).replace(/^\n+|\n+$/g, '');
  } catch {
    // The text nests too deeply, so it is shown unchanged.
    return text;
  }
}
