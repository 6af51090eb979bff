import type { ExamplePart } from '../model/help.ts';
import { hasColumns, isCode, isCodeComment, isSentence, promptOf, startsOutput } from './line-kinds.ts';
import { endOfStatement } from './powershell-text.ts';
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
}

const POWERSHELL = /^(powershell|pwsh|posh|ps1?|psm1|psd1|ps1con|pwsh-session)$/;
const OUTPUT = /^(output|console-output|stdout|result)$/;
const CONTINUATION_PROMPT = /^\s*>>+( |$)/;
// Only a prompt that names a place or a computer tells the reader something.
const TELLING_PROMPT = /[\p{L}\p{N}]{3}/u;

class Splitter {
  readonly #written: string[];
  /** The same lines without prompts. */
  readonly #code: string[];
  readonly #prompts: (string | undefined)[];
  readonly #isSession: boolean;
  readonly #expected: Expectation;
  readonly #runs: Run[] = [];

  constructor(lines: string[], expected: Expectation) {
    const prompts = lines.map((line, at) => promptOf(line) ?? (at === 0 ? barePromptOf(line) : undefined));
    this.#written = lines;
    this.#prompts = prompts.map((found) => found?.prompt);
    this.#isSession = prompts.some(Boolean);
    this.#code = lines.map((line, at) => prompts[at]?.code ?? line.replace(CONTINUATION_PROMPT, ''));
    this.#expected = expected;
  }

  split(): ExamplePart[] {
    const lines = this.#written;
    for (let at = 0; at < lines.length; ) {
      const kind = this.#kindAt(at);
      const end = kind === 'code' ? this.#endOfCode(at) : this.#endOfParagraph(at, kind);
      this.#add({ kind, start: at, end, prompt: this.#prompts[at] });
      at = findFrom(lines, end, (line) => !isBlank(line));
    }
    return this.#runs.map((run) => this.#partOf(run)).filter(({ text, prompt }) => text || prompt);
  }

  #kindAt(at: number): Kind {
    const line = this.#written[at] as string;
    const previous = this.#runs.at(-1);
    const adjoinsCode = previous?.kind === 'code' && previous.end === at;
    if (this.#prompts[at] || (adjoinsCode && CONTINUATION_PROMPT.test(line))) return 'code';
    if (startsOutput(this.#written, at) && (previous || this.#expected === 'remarks')) return 'output';
    if (isCodeComment(line)) return 'code';
    if (isCode(line)) return previous?.kind === 'output' && hasColumns(line) && !line.includes('=') ? 'output' : 'code';
    if (this.#expected === 'code')
      return previous && (this.#isSession || previous.kind === 'output') ? 'output' : 'code';
    if (isSentence(line) && !hasColumns(line)) return adjoinsCode && this.#echoes(previous, line) ? 'output' : 'prose';
    if (!previous) return this.#expected === 'example' && !/^\p{Lu}\p{Ll}+( \p{Ll}+)+$/u.test(line) ? 'code' : 'prose';
    return this.#doubtfulKind(line, previous, adjoinsCode);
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
      const afterSentence = at === 1 || /[.:]$/.test(lines[at - 1] as string);
      return afterSentence && (isCode(line) || startsOutput(lines, at)) && !SENTENCE_END.test(line);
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
    if (previous?.kind === run.kind && samePlace) previous.end = run.end;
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
  return line.startsWith('> ') && isCode(line.slice(2)) ? { prompt: '>', code: line.slice(2) } : undefined;
}

const splitLines = (lines: string[], expected: Expectation): ExamplePart[] =>
  new Splitter(withoutBlankEnds(lines), expected).split();

/** A fenced block as parts. One that shows a session, with prompts, is split into code and output. */
export function partsOfFence(text: string, label: string, unlabelled: Kind = 'code'): ExamplePart[] {
  const language = label.toLowerCase();
  if (isBlank(text)) return [];
  if (OUTPUT.test(language)) return [{ kind: 'output', text }];
  const lines = linesOf(text);
  const mayBeSession = POWERSHELL.test(language) || language === '' || language === 'console';
  if (mayBeSession && lines.some((line) => promptOf(line))) return splitLines(lines, 'code');
  if (POWERSHELL.test(language)) return [{ kind: 'code', text }];
  if (language) return [{ kind: 'code', text, language }];
  const first = lines.findIndex((line) => !isBlank(line) && !isCodeComment(line));
  if (startsOutput(lines, first)) return [{ kind: 'output', text }];
  return isCode(lines[first] ?? '') ? splitLines(lines, 'code') : [{ kind: unlabelled, text }];
}

/** Plain text as code, output and prose, in their order. Only prompts and fences are left out. */
export function splitExample(text: string, expected: Expectation): ExamplePart[] {
  const lines = linesOf(text);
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
