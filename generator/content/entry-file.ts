import matter from 'gray-matter';
import { type Entry, entrySchema } from '../core/model/entry.ts';
import { withoutDefaults } from '../core/model/fields.ts';
import { AtlasError, messageOf } from '../core/model/problems.ts';
import { formatYaml } from './yaml-writer.ts';

const YAML_WRITING = { engines: { yaml: { stringify: formatYaml } } };
// Passing options also turns off gray-matter's cache, which would keep every text in memory.
const YAML_READING = {
  listener(event: 'open' | 'close', { anchor }: { anchor: string | null }): void {
    // Refuse anchors: a few lines of nested aliases can expand to more data than fits in memory.
    if (event === 'close' && anchor !== null) throw new Error('it uses YAML anchors and aliases');
  },
};

export function formatEntry(entry: Entry): string {
  const { body, ...data } = entry;
  // gray-matter would take a plain string that starts with "---" for front matter.
  return matter.stringify(
    { content: body ? `${body}\n` : '' },
    withoutDefaults(data) as object,
    YAML_WRITING as object,
  );
}

/** Parses and validates the text of an entry. `file` is used only in error messages. */
export function parseEntry(text: string, file: string): Entry {
  const refuse = (cause: string): never => {
    throw new AtlasError(`${file} is not a content entry: ${cause}. Mend or remove it, or take the snapshot again.`);
  };
  const normalised = text.replaceAll('\r\n', '\n');
  // A word after the dashes picks gray-matter's engine, and one of its engines runs JavaScript.
  if (!/^---[ \t]*\n/.test(normalised)) refuse('it does not start with YAML front matter between "---" lines');
  // gray-matter would take all of a file that is cut short for its front matter.
  if (!/\n---[ \t]*(\n|$)/.test(normalised)) refuse('it is cut short, as its front matter has no closing "---" line');
  let document: matter.GrayMatterFile<string>;
  try {
    document = matter(normalised, YAML_READING as object);
  } catch (error) {
    return refuse(messageOf(error).split('\n')[0]?.replace(/:$/, '') ?? '');
  }
  const parsed = entrySchema.safeParse({ ...document.data, body: document.content.replace(/\n$/, '') });
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  return refuse(`${issue?.path.join('.')}: ${issue?.message}`);
}
