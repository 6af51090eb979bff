import { type CommandHelp, emptyHelp } from './model/command-help.ts';
import { helpAsMarkdown, textToMarkdown } from './model/text-to-markdown.ts';

const PROSE_FIELDS = ['synopsis', 'preamble', 'description', 'notes', 'examples', 'inputs', 'outputs'] as const;

// With `--watch`, the help of an unchanged comment is the same object in every snapshot.
const conversions = new WeakMap<CommandHelp, CommandHelp>();

/** Replaces a field of `item` by one that `compute` fills when it is first read. */
function computeOnDemand<Item, Field extends keyof Item>(item: Item, field: Field, compute: () => Item[Field]): Item {
  let value: Item[Field] | undefined;
  const get = (): Item[Field] => {
    value ??= compute();
    return value;
  };
  return Object.defineProperty(item, field, { get, enumerable: true });
}

/**
 * The result of `helpAsMarkdown`, with each part converted when it is read. A comment serves only for the parts that
 * the command's Markdown file lacks, and converting all of it would take longer than parsing that file.
 */
export function asMarkdownOnDemand(help: CommandHelp): CommandHelp {
  const known = help.source === 'markdown' ? help : conversions.get(help);
  if (known) return known;
  const converted = { ...help, parameters: new Map(help.parameters) };
  for (const field of PROSE_FIELDS) {
    computeOnDemand(converted, field, () => helpAsMarkdown({ ...emptyHelp(help.source), [field]: help[field] })[field]);
  }
  for (const [name, parameter] of help.parameters) {
    const convert = (): string => textToMarkdown(parameter.description);
    converted.parameters.set(name, computeOnDemand({ ...parameter }, 'description', convert));
  }
  conversions.set(help, converted);
  return converted;
}
