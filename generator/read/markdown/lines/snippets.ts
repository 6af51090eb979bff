import { isBlank } from '../../../core/prose/text-lines.ts';
import type { Origin } from '../nodes.ts';
import type { Reading, SourceLine } from '../reading.ts';
import { dedented, findLine, type LineRule, type Replacement, withText } from './rewrite-lines.ts';

// The snippets of MkDocs (pymdownx.snippets), which paste a file or a part of it into text or code.

/** `--8<-- "file"`, or `--8<--` alone around a list of files. Semicolons before it escape it. */
const SNIPPET = /^([> \t]*)(;*)-+8<-+(?:[ \t]+(["'])(.+)\3)?[ \t]*$/;
/** `--8<-- [start:name]` or `--8<-- [end:name]`, most often in a comment. */
const SECTION_MARK = /(;*)(?<!-)-+8<-+[ \t]+\[[ \t]*(start|end)[ \t]*:[ \t]*([a-z][\w-]*)[ \t]*\]/i;
/** `file:5:6`, `file:1:3,8:` or `file:name`. It captures the file, the ranges and the name. */
const PART = /^(.*?)(?::(-?\d*(?::-?\d*)?(?:,-?\d*(?::-?\d*)?)*)|:([a-z][\w-]*))?$/i;
/** `{% include_relative file %}`, `{% include-markdown "file" %}` or `{! file !}`. */
const WHOLE_FILE = /^(?:\{%-? *include(?:_relative|-markdown) +(['"]?)([^'"\s]+)\1.*%\}|\{! *([^\s!]+) *!\})$/;

/** The lines of `5:6,9:`. Lines count from 1, or from the empty line at the end if they are negative. */
function inRanges(lines: SourceLine[], ranges: string): SourceLine[] {
  return ranges.split(',').flatMap((range) => {
    const [first = 0, last] = range.split(':').map((number) => (number ? Number(number) : undefined));
    return lines.slice(first > 0 ? first - 1 : first, last);
  });
}

function inSection(lines: SourceLine[], name: string): SourceLine[] | undefined {
  const isMark = (side: string) => (text: string) => {
    const [, escapes, foundSide, foundName] = SECTION_MARK.exec(text) ?? [];
    return !escapes && foundSide === side && foundName === name;
  };
  const start = findLine(lines, 0, isMark('start'));
  return start < lines.length ? lines.slice(start + 1, findLine(lines, start, isMark('end'))) : undefined;
}

const withoutSectionMarks = (lines: SourceLine[]): SourceLine[] =>
  lines.flatMap((line) => {
    const mark = line.text.includes('8<') && SECTION_MARK.exec(line.text);
    if (!mark) return [line];
    return mark[1] ? [withText(line, line.text.replace(mark[0], mark[0].slice(1)))] : [];
  });

function snippetLines(written: string, at: Origin, reading: Reading, asCode: boolean): SourceLine[] | undefined {
  const [, address = '', ranges, section] = PART.exec(written.trim()) ?? [];
  const all = reading.includeLines(address, at, { isSnippet: true, asCode });
  if (!all) return undefined;
  const part = section ? inSection(all, section) : ranges ? inRanges(all, ranges) : all;
  if (!part) reading.report(`The snippet ${written} is left out, as its file has no such section`, at);
  const lines = part && withoutSectionMarks(part.slice(0, part.findLastIndex(({ text }) => !isBlank(text)) + 1));
  return lines && asCode ? withNestedSnippets(lines, reading) : lines;
}

/** A snippet that cannot be read leaves its line in code, where a gap would go unnoticed. */
function snippetAt(lines: SourceLine[], at: number, reading: Reading, asCode: boolean): Replacement | undefined {
  const line = lines[at] as SourceLine;
  const [found, margin = '', escapes, , address] = (line.text.includes('8<') && SNIPPET.exec(line.text)) || [];
  if (!found) return undefined;
  if (escapes) return { lines: [withText(line, line.text.replace(';', ''))], end: at + 1 };
  const last = address ? at : findLine(lines, at + 1, (text) => SNIPPET.test(text));
  // Scissors are also drawn by hand, as a line to cut along.
  if (last === lines.length || (!address && reading.dialect.site !== 'mkdocs')) return undefined;
  const named = address ? [withText(line, address)] : lines.slice(at + 1, last);
  const pasted = named.flatMap((name) => {
    const written = name.text.trim();
    if (isBlank(written)) return [withText(name, '')];
    if (written.startsWith(';')) return [];
    const content = snippetLines(written, name.origin, reading, asCode);
    return content?.map((inner) => withText(inner, margin + inner.text)) ?? (asCode ? [address ? line : name] : []);
  });
  return { lines: pasted, end: last + 1 };
}

export const snippetRule =
  (reading: Reading): LineRule =>
  (lines, at, rewrite) => {
    const line = lines[at] as SourceLine;
    // The marks of a page's own sections are for other pages.
    if (line.text.includes('8<') && /^\s*(<!--)?\s*-+8<-+ +\[[^\]]*\]\s*(-->)?\s*$/.test(line.text))
      return { lines: [], end: at + 1 };
    const snippet = snippetAt(lines, at, reading, false);
    if (snippet) return line.text.includes(';-') ? snippet : { ...snippet, lines: rewrite(snippet.lines) };
    const [, , quoted, bare] = WHOLE_FILE.exec(line.text.trim()) ?? [];
    const address = quoted ?? bare;
    return address
      ? { lines: rewrite(dedented(reading.includeLines(address, line.origin) ?? [])), end: at + 1 }
      : undefined;
  };

function withNestedSnippets(lines: SourceLine[], reading: Reading): SourceLine[] {
  const groups: SourceLine[][] = [];
  for (let at = 0; at < lines.length; ) {
    const { lines: pasted, end } = snippetAt(lines, at, reading, true) ?? {
      lines: lines.slice(at, at + 1),
      end: at + 1,
    };
    groups.push(pasted);
    at = end;
  }
  return groups.flat();
}

export const withSnippetsInCode = (lines: SourceLine[], reading: Reading): SourceLine[] =>
  withLongerFence(withNestedSnippets(lines, reading), lines);

/** Lengthens the fences of a block if the code that was pasted into it has a fence of its own. */
function withLongerFence(pasted: SourceLine[], written: SourceLine[]): SourceLine[] {
  const mark = /^\s*(`{3,}|~{3,})/.exec(written[0]?.text ?? '')?.[1];
  const own = new Set(written);
  const inner = pasted.filter((line) => mark && !own.has(line) && line.text.trimStart().startsWith(mark));
  if (!mark || inner.length === 0) return pasted;
  const longest = inner.reduce((most, { text }) => Math.max(most, text.trim().length), 0);
  const isFence = (at: number): boolean => at === 0 || at === pasted.length - 1;
  return pasted.map((line, at) =>
    isFence(at) ? withText(line, line.text.replace(mark, mark.charAt(0).repeat(longest + 1))) : line,
  );
}
