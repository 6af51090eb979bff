import { extname } from 'node:path';
import { capitalised } from '../../core/model/wording.ts';
import { DEEPEST_MARKDOWN } from '../../core/prose/markdown.ts';
import { dedent, fenced, findFrom, indentOf, isBlank, withoutBlankEnds } from '../../core/prose/text-lines.ts';
import { ALERTS, FOLDS } from '../../core/prose/tree.ts';
import { destination, imageOf } from './edits.ts';
import { attributesOf, sizeIn } from './html.ts';

// What Learn, MkDocs, Docusaurus and Jekyll add to Markdown, rewritten line by line as GitHub's Markdown.

export interface Includes {
  /** Empty for a file that cannot be included. */
  markdown(address: string): string;
  code(address: string): string;
}

const KINDRED_ALERTS = {
  tip: /^(hint|success|check|done)$/,
  warning: /^attention$/,
  caution: /^(danger|error|fail|bug)/,
};
const FENCE = /^([ \t>]*(?:(?:[-*+]|\d{1,9}[.)]) +)?)(`{3,}(?=[^`]*$)|~{3,})(.*)/;
const INDENTED_BOX = /^(?:(?:!!!|\?\?\?\+?) ?([\w-]+)((?: +[a-z]+)* *".*"| .*)?|===[+!]? +(".*"))$/;
const FENCED_BOX = /^(:{3,}|\/{3,}) ?([a-z][\w-]*)(?!.*:::)(.*)$/i;
const LAYOUT =
  /^(:{3,}$|::: ?(zone|moniker|row|column|image-end)\b.*|>? ?\[!div\b.*\]$|\{:.*\}$|\[TOC\]$|\[\[_TOC_\]\]$|\{%-? ?(end)?raw ?-?%\}$|\{\/\*.*\*\/\}$|<\/?Tabs\b[^<>]*>$|<\/TabItem>$)/;
const MDX_IMPORT = /^import +(.+) +from +(['"])([^'"]+)\2;?$/;
const LEARN_INCLUDE = /\[!INCLUDE ?\[[^\]]{0,200}\] ?\(<?([^()<>"]{1,500}?)>?(?: "[^"]{0,200}")?\) ?\]/;
// As markdown-include, web servers and VitePress write it.
const INCLUDE_COMMENT = /<!-- ?(?:#include (?:file=)?"([^"]{1,500}\.md)"|@include: ?(\S{1,500}\.md)) ?-->/;
const INCLUDE = new RegExp(`${LEARN_INCLUDE.source}|${INCLUDE_COMMENT.source}`, 'gi');
const SNIPPET =
  /^(?:-+8<-+ +(['"])(.+)\1|\{%-? *include(?:_relative|-markdown) +(['"]?)([^'"\s]+)\3.*%\}|\{! *(\S+) *!\})$/;
export const CODE_SPAN = /((?<!`)`{1,2}[^`]+`{1,2}(?!`))/;
const SIZED_PICTURE = /(!\[[^\]]{0,300}\]\([^\s()]{1,500})\)\{([^{}]{0,200}\b(?:width|height)=[^{}]{0,200})\}/g;
// Classes, ids and sizes for the heading, link or picture before them.
const ATTRIBUTE_LIST = /(?<=\))\{:? ?(?:[.#][\w-]+|[\w-]+=)[^{}]{0,200}\}|(?<=^#.{1,300}) \\?\{:? ?#[\w-]+ ?\}$/g;

function alertLines(type: string, title: string, body: string[]): string[] {
  const word = type.toLowerCase();
  const known =
    [...ALERTS, ...FOLDS].find((one) => one === word) ??
    Object.entries(KINDRED_ALERTS).find(([, kin]) => kin.test(word))?.[0];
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
  const last = findFrom(lines, start + 1, (line) => closes(line) || leavesQuote(line));
  return leavesQuote(lines[last] ?? '') ? last : last + 1;
}

function closingOfBox(lines: string[], start: number, mark: string): number {
  let open = 1;
  let at = start + 1;
  for (; at < lines.length; at = endOfFence(lines, at) ?? at + 1) {
    const line = (lines[at] as string).trim();
    if (FENCED_BOX.test(line) && !LAYOUT.test(line)) open++;
    else if (line.startsWith(mark.slice(0, 3)) && /^[:/]+$/.test(line) && --open === 0) break;
  }
  return Math.min(at, lines.length);
}

/** All of it, or the lines that Learn's `range="1-3,8-"` names. */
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

class Translator {
  readonly #includes: Includes;
  /** The Markdown files that MDX has imported as components. */
  readonly #partials = new Map<string, string>();

  constructor(includes: Includes) {
    this.#includes = includes;
  }

  lines(lines: string[], depth = 0): string[] {
    if (depth > DEEPEST_MARKDOWN) throw new Error(`it nests deeper than the limit of ${DEEPEST_MARKDOWN}`);
    const groups: string[][] = [];
    for (let at = 0; at < lines.length; ) {
      const line = lines[at] as string;
      const fenceEnd = endOfFence(lines, at);
      const box = fenceEnd === undefined ? this.#boxAt(lines, at, depth) : undefined;
      if (box) groups.push(box.lines.map((inner) => line.slice(0, indentOf(line)) + inner));
      else if (fenceEnd) groups.push([this.#opening(line)], this.#code(lines.slice(at + 1, fenceEnd)));
      else groups.push(this.#line(line));
      at = box?.end ?? fenceEnd ?? at + 1;
    }
    return groups.flat();
  }

  #opening(line: string): string {
    return line.replace(
      FENCE,
      (_, before, mark, info) => before + mark + info.replace(/^ *\{ *\.?([\w#+-]+).*|^([\w#+-]+)[{:].*/, '$1$2'),
    );
  }

  #code(lines: string[]): string[] {
    return lines.flatMap((line) => {
      const address = SNIPPET.exec(line.trim())?.[2];
      const code = address && this.#includes.code(address).trimEnd();
      return code ? code.split('\n').map((inner) => line.slice(0, indentOf(line)) + inner) : line;
    });
  }

  #boxAt(lines: string[], at: number, depth: number): { lines: string[]; end: number } | undefined {
    const line = lines[at] as string;
    const inside = (end: number): string[] => this.lines(dedent(withoutBlankEnds(lines.slice(at + 1, end))), depth + 1);
    const [indented, type, title = '', tab] = INDENTED_BOX.exec(line.trim()) ?? [];
    if (indented) {
      const end = findFrom(lines, at + 1, (next) => !isBlank(next) && indentOf(next) <= indentOf(line));
      const box = type
        ? alertLines(type, titleIn(title), inside(end))
        : ['', `**${titleIn(tab ?? '')}**`, '', ...inside(end), ''];
      return { lines: box, end };
    }
    const [, mark, word = '', rest = ''] = (!LAYOUT.test(line.trim()) && FENCED_BOX.exec(line.trim())) || [];
    if (!mark) return undefined;
    const closing = closingOfBox(lines, at, mark);
    // Three slashes also start a comment in C#.
    if (closing === lines.length && mark.startsWith('/')) return undefined;
    return { lines: alertLines(word, titleIn(rest), inside(closing)), end: closing + 1 };
  }

  #line(line: string): string[] {
    if (!/[[{:<]|^import /.test(line)) return [line];
    const [, before = '', text = ''] = /^([ \t>]*)(.*)$/s.exec(line.trimEnd()) as string[];
    const block = this.#block(text);
    if (block) return block.map((inner) => (before + inner).trimEnd());
    return line
      .split(CODE_SPAN)
      .map((piece, at) => (at % 2 ? piece : this.#phrases(piece)))
      .join('')
      .split('\n')
      .map((piece, at) => (at === 0 ? piece : before + piece));
  }

  /** What stands for a line that is a directive and nothing else. */
  #block(text: string): string[] | undefined {
    if (LAYOUT.test(text)) return text.startsWith('[!div') ? [] : [''];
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
    const [, label, linked] = /^\[!code(?:-([\w#+]+))? ?\[[^\]]*\]\(([^()"\s]+).*\]$/i.exec(text) ?? [];
    const {
      source = linked,
      language = label,
      range = linked?.split('range=')[1],
    } = /^::: ?code /.test(text) ? attributesOf(text) : {};
    if (!source) return undefined;
    const code = inRange(this.#includes.code(source), range);
    return code ? fenced(code, language ?? extname(source).replace(/^\.|[?#].*/g, '')) : [];
  }

  #phrases(text: string): string {
    return text
      .replace(/::: ?(no-loc|image) ((?:[^:"]|"[^"]{0,1000}"){0,200}):::/g, (_, kind, written) => {
        const { text: words = '', source = '', 'alt-text': description = '' } = attributesOf(written);
        return kind === 'image' ? imageOf(description, source) : words;
      })
      .replace(/\[!VIDEO (https:[^\s\]]{1,500})\]/gi, (_, address) => `[Video](${destination(address)})`)
      .replace(/:(octicons|material|fontawesome|simple)-[\w-]{1,60}:(\{[^{}]{0,100}\})? ?/g, '')
      .replace(/\(\{\{ ?site\.(base)?url ?\}\}\/?/g, '(/')
      .replace(SIZED_PICTURE, (_, start, list) => `${start} "${sizeIn(list)}")`)
      .replace(ATTRIBUTE_LIST, '')
      .replace(INCLUDE, (_, linked, quoted, bare) => this.#includes.markdown(linked ?? quoted ?? bare));
  }
}

export const asGitHubMarkdown = (text: string, includes: Includes): string =>
  new Translator(includes).lines(text.split('\n')).join('\n');

/** For plain text, in which only admonitions and Learn's marks cannot be meant otherwise, and no file can be included. */
export function withAlerts(text: string): string {
  if (!/^\s*(!!! [A-Za-z]+( ".*")?\n\s|:::[a-z]+\b.*\n)|:::(no-loc|image) /m.test(text)) return text;
  try {
    return asGitHubMarkdown(text, { markdown: () => '', code: () => '' }).replace(/^\n+|\n+$/g, '');
  } catch {
    // It nests too deeply, and is shown as it stands.
    return text;
  }
}
