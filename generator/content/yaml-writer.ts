import matter from 'gray-matter';

// Writes the same text as gray-matter's YAML engine, in a fraction of its time. That engine tests every key and value
// against each of YAML's types, although most of an entry is names, numbers and flags. Those are written here, and
// everything else is left to the engine.

const { yaml } = (matter as unknown as { engines: { yaml: { stringify(data: object, style: object): string } } })
  .engines;
const STYLE = { lineWidth: -1, noRefs: true };

/** Text that starts with a letter, ends with no space, and has no character that YAML reserves: `Gets a file.` */
const PLAIN_TEXT = /^[A-Za-z][\w .()/-]*(?<! )$/;
/** The words that YAML reads as a boolean or as null. */
const KEYWORD = /^(true|false|null|yes|no|on|off|y|n)$/i;
/** YAML needs another notation for a longer key. */
const LONGEST_KEY = 1024;

const isPlainText = (text: string): boolean => PLAIN_TEXT.test(text) && !KEYWORD.test(text);

const isPlainValue = (value: unknown): boolean =>
  typeof value === 'string'
    ? isPlainText(value)
    : typeof value === 'boolean' || (Number.isSafeInteger(value) && !Object.is(value, -0));

const hasMembers = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && Object.keys(value).length > 0;

/** Has the engine write a list or a mapping, and indents its lines, except the first and the empty ones. */
const formatByEngine = (data: object, newLine: string): string =>
  yaml
    .stringify(data, STYLE)
    .slice(0, -1)
    .replace(/\n(?=[^\n])/g, newLine);

function formatItem(item: unknown, newLine: string): string {
  if (isPlainValue(item)) return `- ${item}`;
  return hasMembers(item) ? `- ${formatBlock(item, `${newLine}  `)}` : formatByEngine([item], newLine);
}

function formatField(key: string, value: unknown, newLine: string): string {
  if (isPlainText(key) && key.length <= LONGEST_KEY) {
    if (isPlainValue(value)) return `${key}: ${value}`;
    if (hasMembers(value)) return `${key}:${newLine}  ${formatBlock(value, `${newLine}  `)}`;
  }
  return formatByEngine({ [key]: value }, newLine);
}

/** `newLine` is a line break followed by the indentation of the block. */
function formatBlock(block: object, newLine: string): string {
  const lines = Array.isArray(block)
    ? block.map((item) => formatItem(item, newLine))
    : Object.entries(block).map(([key, value]) => formatField(key, value, newLine));
  return lines.join(newLine);
}

/** Writes data that JSON could hold as YAML. */
export const formatYaml = (data: object): string =>
  `${hasMembers(data) ? formatBlock(data, '\n') : formatByEngine(data, '\n')}\n`;
