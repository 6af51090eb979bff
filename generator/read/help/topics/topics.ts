import { basename } from 'node:path';
import type { TopicEntry } from '../../../core/model/entry.ts';
import { fold } from '../../../core/model/names.ts';
import { dedent, findFrom, isBlank, linesOf, withoutBlankEnds } from '../../../core/prose/text-lines.ts';
import { readHelpText } from '../../files/help-file.ts';
import type { MarkdownFile } from '../../markdown/document.ts';
import { cutAtHeadings } from '../../markdown/document.ts';
import { withoutPlaceholders } from '../../markdown/placeholders.ts';

export type Topic = Pick<TopicEntry, 'name' | 'synopsis' | 'helpFormat' | 'body'>;

// default.help.txt is what Get-Help prints when it is given no name.
export const TOPIC_FILE = /^(about_.+\.(txt|md|markdown)|(?!default\.).+\.help\.txt)$/i;
const SHORT = /^\s*(short description|synopsis|kurzbeschreibung|description (courte|brève)|descripción breve):?$/i;
const LONG =
  /^\s*((long|detailed) description|description|(lange|ausführliche) beschreibung|description (longue|détaillée)|descripción larga):?$/i;

export const topicNameOf = (file: string): string => basename(file).replace(/(\.help)?\.(txt|md|markdown)$/i, '');

const lettersOf = (text: string): string => fold(text).replace(/[^\p{L}\p{N}]/gu, '');

/** The name as the text spells it, since a file's name may have lost its capitals. */
const spelledIn = (text: string, name: string): string =>
  text
    .slice(0, 2000)
    .split(/\s+/)
    .find((word) => fold(word) === fold(name) && word !== word.toUpperCase()) ?? name;

function readTextTopic(name: string, text: string): Topic {
  const lines = dedent(withoutBlankEnds(linesOf(withoutPlaceholders(text))));
  const isTitle = (line: string): boolean =>
    ['', 'topic', 'thema', 'rubrique', lettersOf(name)].includes(lettersOf(line));
  const isFilled = (line: string): boolean => /[\p{L}\p{N}]/u.test(line);
  let at = findFrom(lines, 0, (line) => !isTitle(line));
  const short = lines.findIndex((line) => SHORT.test(line));
  const preface = short > at ? [...dedent(withoutBlankEnds(lines.slice(at, short))), ''] : [];
  let synopsis = '';
  if (short >= 0 && short < at + 8) {
    const start = findFrom(lines, short + 1, isFilled);
    at = findFrom(lines, start, (line) => isBlank(line) || LONG.test(line));
    synopsis = dedent(lines.slice(start, at)).join('\n');
  } else preface.length = 0;
  const rest = lines.slice(at);
  const long = rest.findIndex((line) => LONG.test(line));
  if (long >= 0 && long < 12) rest.splice(long, /^\s*[-=]{3,}$/.test(rest[long + 1] ?? '') ? 2 : 1, '');
  // What stood under the headings that are gone is indented no longer.
  const end = findFrom(rest, 0, (line) => /^\S/.test(line));
  const body = withoutBlankEnds([...preface, ...dedent(rest.slice(0, end)), ...rest.slice(end)]).join('\n');
  return { name: spelledIn(text, name), synopsis, helpFormat: 'text', body };
}

function readMarkdownTopic(name: string, { fields, document }: MarkdownFile): Topic {
  let synopsis = '';
  const kept = cutAtHeadings(document.nodes, () => true).flatMap(({ title, heading, nodes }, index) => {
    if (SHORT.test(title) && !synopsis) {
      const summary = nodes.find(({ type }) => type === 'paragraph');
      synopsis = document.sourceOf(summary ? [summary] : []);
      return nodes.filter((node) => node !== summary);
    }
    const isTitle = (index === 1 && heading?.depth === 1) || lettersOf(title) === lettersOf(name);
    return !heading || (index < 5 && (isTitle || LONG.test(title))) ? nodes : [heading, ...nodes];
  });
  const description = fields.get('description')?.replace(/^[>|]-?$/, '') ?? '';
  return {
    name: spelledIn(`${fields.get('title') ?? ''} ${document.sourceOf(document.nodes.slice(0, 9))}`, name),
    synopsis: synopsis || description,
    helpFormat: 'markdown',
    body: document.sourceOf(kept),
  };
}

export function readTopic(file: string, openMarkdown: (file: string) => MarkdownFile): Topic {
  const name = topicNameOf(file);
  return /\.txt$/i.test(file) ? readTextTopic(name, readHelpText(file)) : readMarkdownTopic(name, openMarkdown(file));
}
