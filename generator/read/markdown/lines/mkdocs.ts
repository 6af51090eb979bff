import type { Dialect } from '../dialect.ts';
import type { SourceLine } from '../reading.ts';
import { changedLine, type LineRule, withText } from './rewrite-lines.ts';

// Where the blocks of Python-Markdown, which MkDocs uses, differ from CommonMark's.

/** `##Title` is a heading there. */
const headingsWithoutSpace: LineRule = (lines, at) =>
  changedLine(lines, at, (lines[at] as SourceLine).text.replace(/^#{1,6}(?=[^\s#!])/, '$& '));

/** Under `<div markdown>`, Markdown may start without an empty line. Jekyll has `markdown="1"` too. */
const markdownInHtml: LineRule = (lines, at) => {
  const line = lines[at] as SourceLine;
  const opensMarkdown = /^ {0,3}<(div|section|article|aside)\s[^<>]{0,300}(?<=\s)markdown\b[^<>]{0,300}>\s*$/.test(
    line.text,
  );
  // With an empty line above it, indented text would be code.
  return opensMarkdown && /^ {0,3}\S/.test(lines[at + 1]?.text ?? '')
    ? { lines: [line, withText(line, '')], end: at + 1 }
    : undefined;
};

export const pythonMarkdownRules = ({ site }: Dialect): LineRule[] =>
  site === 'mkdocs' ? [headingsWithoutSpace, markdownInHtml] : [markdownInHtml];
