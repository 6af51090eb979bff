import { fold } from '../../../core/model/names.ts';
import { fenced } from '../../../core/prose/text-lines.ts';
import { hasLiquid } from '../dialect.ts';
import { joinLines, type Reading, type SourceLine } from '../reading.ts';
import { changedLine, dedented, findClosing, type LineRule, outsideCodeSpans, withText } from './rewrite-lines.ts';

// Jekyll's Liquid, of which nothing is run.

/** A tag on a line of its own, such as `{% capture note %}`. It captures the name and the arguments. */
const TAG_LINE = /^\{%-? *(\w+) *((?:(?!%\}).)*?) *-?%\}$/;
const THEME_OR_LOGIC = /^(include|assign|capture|if|unless|for|elsif|toc)$/;
const END_OF_LOGIC = /^(else|end(capture|if|unless|for))$/;
/** `{{ name }}` or `{{ name | filter }}`. */
const VARIABLE = /^\{\{-? *([\w-]+) *(?:\|[^{}]*)?-?\}\}$/;
const RAW_TAG = /\{%-? *(?:end)?raw *-?%\}/g;
/** `{% link setup.md %}`. */
const LINK_TAG = /\{%-? *(?:link|post_url) +(\S{1,300}?) *-?%\}/g;
/** `{{ '/setup' | relative_url }}`. */
const URL_FILTER = /\{\{-? *(["'])([^"'{}]{1,300})\1 *\| *(?:relative|absolute)_url *-?\}\}/g;
const SITE_ADDRESS = /\{\{ *site\.(?:baseurl|url|github\.url) *\}\}/g;
const PAGE_FIELD = /\{\{ *page\.(\w+) *\}\}/g;

const isRawTagLine = (text: string): boolean => text.includes('raw') && text.replace(RAW_TAG, '').trim() === '';

/** Jekyll needs `{% raw %}` around braces in code too. */
export const withoutRawTags = (code: SourceLine[]): SourceLine[] => code.filter(({ text }) => !isRawTagLine(text));

function inlineRule({ fields, dialect }: Reading): LineRule {
  const expand = (text: string): string => {
    const plain = text.replace(RAW_TAG, '').replace(SITE_ADDRESS, '');
    if (!hasLiquid(dialect)) return plain;
    return plain
      .replace(LINK_TAG, '/$1')
      .replace(URL_FILTER, '$2')
      .replace(PAGE_FIELD, (all, key) => fields.get(fold(key)) ?? all);
  };
  return (lines, at) => {
    const { text } = lines[at] as SourceLine;
    // The line of a quote or list item comes here again without its mark.
    if (!/\{[{%]/.test(text) || /^ {0,3}(>|\[\^[^\]\s]+\]:|([-*+:]|\d{1,9}[.)])\s)/.test(text)) return undefined;
    return changedLine(lines, at, outsideCodeSpans(text, expand));
  };
}

function tagRule(reading: Reading): LineRule {
  const captured = new Map<string, SourceLine[]>();
  const printedNames = new WeakMap<SourceLine[], Set<string | undefined>>();
  const isPrinted = (lines: SourceLine[], name: string): boolean => {
    if (!printedNames.has(lines))
      printedNames.set(lines, new Set(lines.map(({ text }) => VARIABLE.exec(text.trim())?.[1])));
    return printedNames.get(lines)?.has(name) === true;
  };
  return (lines, at, rewrite) => {
    const line = lines[at] as SourceLine;
    const text = line.text.trim();
    if (!text.startsWith('{')) return undefined;
    const blank = withText(line, '');
    const variable = VARIABLE.exec(text)?.[1] ?? '';
    const value = captured.get(variable);
    // A variable is printed only once, so that a text cannot grow without bounds.
    captured.delete(variable);
    if (value) return { lines: [blank, ...value, blank], end: at + 1 };

    const [, name = '', argument = ''] = TAG_LINE.exec(text) ?? [];
    const [word = ''] = argument.split(' ');
    // A captured text that the page never prints is meant for the theme, and is shown where it is written.
    if (name === 'highlight' || name === 'comment' || (name === 'capture' && isPrinted(lines, word))) {
      const closing = findClosing(lines, at, new RegExp(`^\\s*\\{%-? *end${name} *-?%\\}\\s*$`));
      if (closing === undefined) return undefined;
      const inside = lines.slice(at + 1, closing);
      if (name === 'capture') captured.set(word, rewrite(inside));
      if (name !== 'highlight') return { lines: [], end: closing + 1 };
      const [opening = ''] = fenced(joinLines(inside), '');
      const code = withoutRawTags(inside);
      return { lines: [withText(line, opening + word), ...code, withText(line, opening)], end: closing + 1 };
    }
    if (name === 'include' && /\.(md|markdown)$/.test(word)) {
      const included = reading.includeLines(`/_includes/${word}`, line.origin) ?? [];
      return { lines: rewrite(dedented(included)), end: at + 1 };
    }
    if (THEME_OR_LOGIC.test(name)) reading.report(`Liquid is not run, so the tag ${name} is left out`, line.origin);
    return THEME_OR_LOGIC.test(name) || END_OF_LOGIC.test(name) ? { lines: [], end: at + 1 } : undefined;
  };
}

export const liquidRules = (reading: Reading): LineRule[] =>
  hasLiquid(reading.dialect) ? [tagRule(reading), inlineRule(reading)] : [inlineRule(reading)];
