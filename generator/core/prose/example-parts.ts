import type { ExamplePart } from '../model/help.ts';
import { endOfStatement } from '../powershell/statements.ts';
import {
  callsCommand,
  hasColumns,
  isCode,
  isCodeComment,
  isSentence,
  promptOf,
  startsMarkdownTable,
  startsOutput,
  startsQuote,
} from './line-kinds.ts';
import { dedent, fenceAt, findFrom, isBlank, linesOf, opensFence, withoutBlankEnds } from './text-lines.ts';

/**
 * What the text is known to be: a whole `example`, which starts with code unless it plainly does not; `remarks`,
 * which are prose unless they plainly are not; or `code`, which holds no prose but may hold its own output.
 */
export type Expectation = 'example' | 'remarks' | 'code';

type Kind = ExamplePart['kind'];

interface Run {
  kind: Kind;
  start: number;
  end: number;
  prompt?: string;
  /** Its last paragraph starts with one of Markdown's marks. */
  marked?: boolean;
}

const POWERSHELL = /^(powershell|pwsh|posh|ps1?|psm1|psd1|ps1con|pwsh-session)$/;
const OUTPUT = /^(output|console-output|stdout|result)$/;
const SAYS_NOTHING = /^(|text|txt|plain|plaintext|none|console|terminal)$/;
const OTHER_SHELL = /^(shell|sh|bash|cmd|bat|shell-session)$/;
const MARKDOWN_MARK =
  /^\s*(>(?!>)|[-*+] |\d+[.)] |\||!\[|\[!|\[[^\]]*\](: |\[\w*\]|\((https?:|[./#]|[\w-]+\.md))|[*_]{1,2}\S|`|:::|!!!|\?\?\?|=== |<[a-z/!]|\{[{%:])/;
const CONTINUATION_PROMPT = /^\s*>>+( |$)/;
// Only a prompt that names a place or a computer tells the reader something.
const TELLING_PROMPT = /[\p{L}\p{N}]{3}/u;

/** The lines within here-strings, in which nothing is a prompt. A session shows a prompt before their ends, too. */
function quotedLines(lines: string[]): Set<number> {
  const quoted = new Set<number>();
  for (let at = 0; at < lines.length; at++) {
    const quote = /@(['"])$/.exec(lines[at] as string)?.[1];
    if (!quote) continue;
    const end = findFrom(lines, at + 1, (line) =>
      line.replace(CONTINUATION_PROMPT, '').trimStart().startsWith(`${quote}@`),
    );
    if (end < lines.length && !CONTINUATION_PROMPT.test(lines[end] as string)) while (at < end) quoted.add(++at);
    at = end;
    // The line that ends one may start the next.
    if (/@['"]$/.test(lines[end]?.trimStart().slice(2) ?? '')) at--;
  }
  return quoted;
}

class Splitter {
  readonly #written: string[];
  /** The same lines without prompts. */
  readonly #code: string[];
  readonly #prompts: (string | undefined)[];
  readonly #isSession: boolean;
  readonly #expected: Expectation;
  readonly #isMarkdown: boolean;
  readonly #runs: Run[] = [];

  constructor(lines: string[], expected: Expectation, isMarkdown: boolean) {
    const quoted = quotedLines(lines);
    const hasBarePrompts = barePromptOf(lines[0] ?? '') !== undefined;
    const prompts = lines.map((line, at) =>
      quoted.has(at) ? undefined : (promptOf(line) ?? (hasBarePrompts ? barePromptOf(line) : undefined)),
    );
    this.#written = lines;
    this.#prompts = prompts.map((found) => found?.prompt);
    this.#isSession = prompts.some(Boolean);
    // Outside a session, and after a backtick, `>>` appends to a file.
    const isPrompted = (at: number): boolean =>
      !quoted.has(at) && (this.#isSession || /([|{(,]|@['"])$|^\s*>>/.test(lines[at - 1] ?? '|'));
    this.#code = lines.map(
      (line, at) => prompts[at]?.code ?? (isPrompted(at) ? line.replace(CONTINUATION_PROMPT, '') : line),
    );
    this.#expected = expected;
    this.#isMarkdown = isMarkdown;
  }

  split(): ExamplePart[] {
    const lines = this.#written;
    for (let at = 0; at < lines.length; ) {
      const kind = this.#kindAt(at);
      const marked = kind === 'prose' && this.#isMarkedProse(at);
      const end =
        kind === 'code' ? this.#endOfCode(at) : marked ? findFrom(lines, at, isBlank) : this.#endOfParagraph(at, kind);
      this.#add({ kind, start: at, end, prompt: this.#prompts[at], marked });
      at = findFrom(lines, end, (line) => !isBlank(line));
    }
    return this.#runs.map((run) => this.#partOf(run)).filter(({ text, prompt }) => text || prompt);
  }

  #kindAt(at: number): Kind {
    const line = this.#written[at] as string;
    const previous = this.#runs.at(-1);
    const adjoinsCode = previous?.kind === 'code' && previous.end === at;
    if (this.#prompts[at] || (adjoinsCode && CONTINUATION_PROMPT.test(line))) return 'code';
    if (this.#isMarkedProse(at)) return 'prose';
    if (startsOutput(this.#written, at) && (previous || this.#expected === 'remarks')) return 'output';
    if (isCodeComment(line)) return 'code';
    if (isCode(line)) return previous?.kind === 'output' && hasColumns(line) && !line.includes('=') ? 'output' : 'code';
    if (this.#expected === 'code')
      return previous && (this.#isSession || previous.kind === 'output') ? 'output' : 'code';
    if (isSentence(line) && !hasColumns(line)) return adjoinsCode && this.#echoes(previous, line) ? 'output' : 'prose';
    if (!previous && this.#expected === 'remarks' && hasColumns(line) && hasColumns(this.#written[at + 1]))
      return 'output';
    if (!previous) return this.#expected === 'example' && !/^\p{Lu}\p{Ll}+( \p{Ll}+)+$/u.test(line) ? 'code' : 'prose';
    return this.#doubtfulKind(line, previous, adjoinsCode);
  }

  #isMarkedProse(at: number): boolean {
    const [line = '', next] = this.#written.slice(at, at + 2);
    if (this.#expected === 'code') return false;
    if (startsQuote(line) || startsMarkdownTable(this.#written, at)) return true;
    if (!this.#isMarkdown) return false;
    const previous = this.#runs.at(-1);
    // What is indented under an item or an admonition is part of it.
    const isNested = previous?.kind === 'prose' && previous.marked === true && /^\s/.test(line);
    return (
      isNested ||
      MARKDOWN_MARK.test(line) ||
      (/^#{2,6} /.test(line) && !isCode(next ?? '') && !isCodeComment(next ?? ''))
    );
  }

  #doubtfulKind(line: string, previous: Run, adjoinsCode: boolean): Kind {
    if (previous.kind === 'prose') {
      const announced = this.#written[previous.end - 1]?.endsWith(':') && !/^\s*([-*+]|\d+[.)]) /.test(line);
      const hasCode = this.#expected === 'remarks' || this.#runs.length > 1;
      return hasCode ? (announced || hasColumns(line) ? 'output' : 'prose') : 'code';
    }
    if (hasColumns(line)) return isSentence(line) && SENTENCE_END.test(line) ? 'prose' : 'output';
    if (adjoinsCode && !this.#isSession && /^\s*([a-z][\w.-]* \S|[-})\]])/.test(line)) return 'code';
    const isPhrase = /^\s*(\p{Lu}\p{Ll}+ \S|Description$|or$|OR$)/u.test(line) && !this.#echoes(previous, line);
    return isPhrase ? 'prose' : 'output';
  }

  /** The statement above holds these very words, so it printed them. */
  #echoes({ kind, end }: Run, line: string): boolean {
    return kind === 'code' && (this.#code[end - 1] as string).includes(line.trim());
  }

  #endOfCode(start: number): number {
    const end = endOfStatement(this.#code, start);
    const isRemark = (line: string): boolean => this.#expected !== 'code' && isSentence(line);
    // A statement with a slip in it, or with a comma at its end, must not swallow the remarks.
    if (end === undefined) return findFrom(this.#code, start + 1, (line) => isBlank(line) || isRemark(line));
    const last = this.#code[end - 1] as string;
    return end > start + 1 && isRemark(last) && !/['")}\]@>]/.test(last) ? end - 1 : end;
  }

  #endOfParagraph(start: number, kind: Kind): number {
    const lines = this.#written;
    return findFrom(lines, start + 1, (line, at) => {
      if (isBlank(line) || this.#prompts[at]) return true;
      if (kind === 'output') return this.#isClosingRemark(at);
      // Where a fence holds the code, a paragraph of Markdown is one thing.
      if (this.#isMarkdown && (this.#expected === 'remarks' || MARKDOWN_MARK.test(line)))
        return /:$/.test(lines[at - 1] as string) && startsOutput(lines, at) && !startsMarkdownTable(lines, at);
      const afterSentence = at === 1 || /[.:]$/.test(lines[at - 1] as string);
      return (
        afterSentence &&
        (isCode(line) || startsOutput(lines, at)) &&
        !startsMarkdownTable(lines, at) &&
        !SENTENCE_END.test(line)
      );
    });
  }

  #isClosingRemark(at: number): boolean {
    const line = this.#written[at] as string;
    return this.#expected !== 'code' && /^(This (example|command)|In this example)\b/.test(line);
  }

  #add(run: Run): void {
    const previous = this.#runs.at(-1);
    const prompt = run.prompt && TELLING_PROMPT.test(run.prompt) ? run.prompt : undefined;
    const samePlace = !run.prompt || prompt === previous?.prompt;
    if (previous?.kind === run.kind && samePlace) Object.assign(previous, { end: run.end, marked: run.marked });
    else this.#runs.push({ ...run, prompt });
  }

  #partOf({ kind, start, end, prompt }: Run): ExamplePart {
    const lines = withoutBlankEnds((kind === 'code' ? this.#code : this.#written).slice(start, end));
    const text = dedent(lines).join('\n');
    return prompt ? { kind, text, prompt } : { kind, text };
  }
}

const SENTENCE_END = /\p{L}\.$/u;

function barePromptOf(line: string): ReturnType<typeof promptOf> {
  const [, prompt, code = ''] = /^([>$]|>>>) (.*)/.exec(line) ?? [];
  return prompt && isCode(code) ? { prompt, code } : undefined;
}

/** Lines without a fence among them, as code, output and prose. */
export const splitLines = (lines: string[], expected: Expectation, isMarkdown = false): ExamplePart[] =>
  new Splitter(withoutBlankEnds(lines), expected, isMarkdown).split();

// Older help puts this heading over each remark. It is also how a table of that one property starts.
const DESCRIPTION_HEADING = /(?<=^|\n)[ \t]*Description:?\s{1,40}[-=]{4,}(?=\s|$)[ \t]*/g;
const SELECTS_DESCRIPTION = /\b(select|select-object|ft|format-table) (-property )?description\s*(`{3}\s*)?$/i;

export const withoutDescriptionHeading = (text: string): string =>
  text.replace(DESCRIPTION_HEADING, (heading, at) =>
    SELECTS_DESCRIPTION.test(text.slice(Math.max(0, at - 80), at)) ? heading : '\n',
  );

/** A fenced block as parts. One that shows a session, with prompts, is split into code and output. */
export function partsOfFence(text: string, label: string, unlabelled: Kind = 'code'): ExamplePart[] {
  if (isBlank(text)) return [];
  const lines = linesOf(text);
  const first = lines.findIndex((line) => !isBlank(line) && !isCodeComment(line));
  const start = lines[first] ?? '';
  const stated = label.toLowerCase();
  const isMislabelled =
    OTHER_SHELL.test(stated) && (promptOf(start) || callsCommand(barePromptOf(start)?.code ?? start));
  const language = isMislabelled || SAYS_NOTHING.test(stated) ? '' : stated;
  if (OUTPUT.test(language)) return [{ kind: 'output', text }];
  const hasPrompt = lines.some((line) => promptOf(line)) || barePromptOf(withoutBlankEnds(lines)[0] ?? '');
  if (hasPrompt && (POWERSHELL.test(language) || language === '')) return splitLines(lines, 'code');
  if (POWERSHELL.test(language)) return [{ kind: 'code', text }];
  if (language) return [{ kind: 'code', text, language }];
  if (startsOutput(lines, first)) return [{ kind: 'output', text }];
  // A label such as `text` on a later fence more likely means output, in which `Name -x` is no call.
  const isCall = stated && unlabelled === 'output' ? callsCommand(start) || /^\$\w+ *=/.test(start) : isCode(start);
  return isCall ? splitLines(lines, 'code') : [{ kind: unlabelled, text }];
}

/** Plain text as code, output and prose, in their order. Only prompts and fences are left out. */
export function splitExample(text: string, expected: Expectation): ExamplePart[] {
  const lines = linesOf(expected === 'code' ? text : withoutDescriptionHeading(text));
  if (expected === 'code' && !opensFence(withoutBlankEnds(lines)[0] ?? '')) return splitLines(lines, expected);
  const groups: ExamplePart[][] = [];
  const around = lines.some(opensFence) ? 'remarks' : expected;
  let hasCode = expected === 'remarks';
  for (let at = 0; at < lines.length; ) {
    const fence = fenceAt(lines, at);
    const end = fence?.end ?? findFrom(lines, at, opensFence);
    const parts: ExamplePart[] = fence
      ? partsOfFence(fence.text, fence.language, hasCode ? 'output' : 'code')
      : splitLines(lines.slice(at, end), around);
    hasCode ||= parts.some(({ kind }) => kind === 'code');
    groups.push(parts);
    at = end;
  }
  return groups.flat();
}
