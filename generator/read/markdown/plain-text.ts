import { admonitionRules } from './lines/admonitions.ts';
import { changedLine, type LineRule, outsideCodeSpans, rewriteLines } from './lines/rewrite-lines.ts';
import { joinLines, type SourceLine, sourceLinesOf } from './reading.ts';
import { attributesOf } from './tree/html-tags.ts';
import { LEARN_DIRECTIVE } from './tree/learn.ts';
import { imageOf } from './write-markdown.ts';

/** `!!! note`, `:::tip`, `:::no-loc` or `:::image`. */
const UNMISTAKABLE_DIRECTIVE = /^\s*(!!! [A-Za-z]+( ".*")?\n\s|:::[a-z]+\b.*\n)|:::(no-loc|image) /m;

const learnDirectives: LineRule = (lines, at) =>
  changedLine(
    lines,
    at,
    outsideCodeSpans((lines[at] as SourceLine).text, (piece) =>
      piece.replace(LEARN_DIRECTIVE, (all, kind, written) => {
        const { text = all, source = '', 'alt-text': description = '' } = attributesOf(written);
        return kind === 'image' ? imageOf(description, source) : text;
      }),
    ),
  );

/** Converts plain text that has admonitions or Learn's directives, which cannot be meant as anything else. */
export function withAlerts(text: string): string {
  if (!UNMISTAKABLE_DIRECTIVE.test(text)) return text;
  const rules = { text: [...admonitionRules('text'), learnDirectives], hasIndentedCode: false };
  try {
    return joinLines(rewriteLines(sourceLinesOf(text, { file: '', line: 1 }), rules)).replace(/^\n+|\n+$/g, '');
  } catch {
    // The text nests too deeply, so it is shown unchanged.
    return text;
  }
}
