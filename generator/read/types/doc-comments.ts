import type { Example } from '../../core/model/help.ts';
import { fold } from '../../core/model/names.ts';
import { splitExample } from '../../core/prose/example-parts.ts';
import { openingComments } from '../help/comments/comment-blocks.ts';
import { fullTextOf, readHelpComment, type Section } from '../help/comments/comment-sections.ts';
import { sectionText } from '../help/model/section-text.ts';

/** What a comment says about a type or a member. */
export interface DocComment {
  synopsis: string;
  body: string;
  examples: Example[];
  /** The descriptions of parameters, by folded name. */
  parameters: Map<string, string>;
}

const NOT_PROSE_PATTERNS = [
  /(end)?region\b.*/,
  /(todo|fixme)\b.*/,
  /requires\s+-.*/,
  // A ruler.
  /[-=*#_~ ]+/,
  // Commented-out code: a static call, `hidden [int] $Size = 1`, `[ValidateNotNull()]` and `Red = 1`.
  /\[[\w.]+\]::.*/,
  /((hidden|static)\s+)*(\[[\w.]+[([\]].*)?\$\w+\s*([=;].*)?/,
  /\[\w+\(.*\)\]/,
  /\w+\s*=\s*\d+/,
];
const NOT_PROSE = new RegExp(`^\\s*(${NOT_PROSE_PATTERNS.map(({ source }) => source).join('|')})$`, 'i');

/** The lines of the help comment at the start of a body. A comment there without keywords is about the code. */
export const helpWithin = (body: string): string[] =>
  openingComments(body).find((lines) => readHelpComment(lines)) ?? [];

function fromParagraphs([synopsis = '', ...rest]: string[]): DocComment {
  return { synopsis, body: rest.filter((text) => text !== synopsis).join('\n\n'), examples: [], parameters: new Map() };
}

function fromHelpSections(sections: Section[]): DocComment {
  const sectionsOf = (wanted: string): Section[] => sections.filter(({ keyword }) => keyword === wanted);
  const paragraphs = ['SYNOPSIS', 'DESCRIPTION', 'NOTES'].flatMap(sectionsOf).map(fullTextOf).filter(Boolean);
  return {
    ...fromParagraphs(paragraphs),
    examples: sectionsOf('EXAMPLE')
      .map((section) => ({ title: '', parts: splitExample(fullTextOf(section), 'example') }))
      .filter(({ parts }) => parts.length > 0),
    parameters: new Map(
      sectionsOf('PARAMETER').map(({ argument, lines }) => [fold(argument.trim()), sectionText(lines)]),
    ),
  };
}

/** Reads the first comment that has help keywords, or else the first comment that has prose. */
export function readDocComment(...comments: string[][]): DocComment {
  const help = comments.map(readHelpComment).find(Boolean);
  if (help) return fromHelpSections(help.sections);
  const texts = comments.map((lines) =>
    sectionText(lines.filter((line) => !line.trim() || !NOT_PROSE.test(line))).trim(),
  );
  return fromParagraphs((texts.find(Boolean) ?? '').split(/\n\s*\n/));
}

export const descriptionOf = ({ synopsis, body }: DocComment): string => [synopsis, body].filter(Boolean).join('\n\n');
