import { FAILSAFE_SCHEMA, load } from 'js-yaml';
import { fold } from '../../core/model/names.ts';
import { splitFrontMatter } from './document.ts';

const MATTER = /^\s*(---|\+\+\+)[ \t]*\n((?:.*\n)*?)(?:\1|\.\.\.)[ \t]*(?:\n|$)/;
const LONGEST_MATTER = 20_000;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Every scalar is text. It throws for aliases, a few of which can stand for more than fits in memory. */
export const readYaml = (text: string): unknown => load(text, { schema: FAILSAFE_SCHEMA, maxAliases: 0 });

/** The members of a mapping that are text, by key in lower case. */
export const textFieldsOf = (data: unknown): Map<string, string> =>
  new Map(
    Object.entries(isRecord(data) ? data : {}).flatMap(([key, value]) =>
      typeof value === 'string' ? [[fold(key), value.replace(/\s+/g, ' ').trim()]] : [],
    ),
  );

/** Front matter in YAML or TOML. What is not valid is read line by line, as its author meant it. */
export function readFrontMatter(text: string): { fields: Map<string, string>; body: string } {
  const [all = '', mark, matter = ''] = MATTER.exec(text.slice(0, LONGEST_MATTER)) ?? [];
  // A text may also start with a rule.
  if (!all || !/^([ \t]*(#.*)?\n)*($|[ \t]*["']?[\w .-]+["']?\s*[:=])/.test(matter))
    return { fields: new Map(), body: text };
  const body = text.slice(all.length);
  try {
    if (mark === '---') return { fields: textFieldsOf(readYaml(matter)), body };
  } catch {
    // Most often a colon in a title.
  }
  return { fields: splitFrontMatter(`---\n${matter.replace(/^(\w+) *=/gm, '$1:')}---\n`).fields, body };
}

export const firstField = (fields: Map<string, string>, ...keys: string[]): string =>
  keys.map((key) => fields.get(key)).find(Boolean) ?? '';
