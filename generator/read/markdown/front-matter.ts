import { FAILSAFE_SCHEMA, load } from 'js-yaml';
import { fold } from '../../core/model/names.ts';
import { MAX_FRONT_MATTER_LENGTH, splitFrontMatter } from './document.ts';

/** YAML between `---` lines, or TOML between `+++` lines, at the start of a file. */
const FRONT_MATTER = /^\s*(---|\+\+\+)[ \t]*\n((?:.*\n)*?)(?:\1|\.\.\.)[ \t]*(?:\n|$)/;
/** After any comments and empty lines, `key:`, `key =` or nothing. */
const STARTS_WITH_FIELD = /^([ \t]*(#.*)?\n)*($|[ \t]*["']?[\w .-]+["']?\s*[:=])/;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Reads every scalar as text. YAML aliases are refused, since a few can expand to more than fits in memory. */
export const readYaml = (text: string): unknown => load(text, { schema: FAILSAFE_SCHEMA, maxAliases: 0 });

/** The members of a mapping that are text, by key in lower case. */
export const textFieldsOf = (data: unknown): Map<string, string> =>
  new Map(
    Object.entries(isRecord(data) ? data : {}).flatMap(([key, value]) =>
      typeof value === 'string' ? [[fold(key), value.replace(/\s+/g, ' ').trim()]] : [],
    ),
  );

/** Reads front matter in YAML or TOML. TOML and invalid YAML are read line by line. */
export function readFrontMatter(text: string): { fields: Map<string, string>; body: string } {
  const [all = '', mark, matter = ''] = FRONT_MATTER.exec(text.slice(0, MAX_FRONT_MATTER_LENGTH)) ?? [];
  // `---` may also be a horizontal rule above ordinary text.
  if (!all || !STARTS_WITH_FIELD.test(matter)) return { fields: new Map(), body: text };
  const body = text.slice(all.length);
  try {
    if (mark === '---') return { fields: textFieldsOf(readYaml(matter)), body };
  } catch {
    // The YAML is invalid, most often because of a colon in a title.
  }
  return { fields: splitFrontMatter(`---\n${matter.replace(/^(\w+) *=/gm, '$1:')}---\n`).fields, body };
}

export const firstField = (fields: Map<string, string>, ...keys: string[]): string =>
  keys.map((key) => fields.get(key)).find(Boolean) ?? '';
