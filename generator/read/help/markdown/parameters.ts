import { createRequire } from 'node:module';
import type { Code, RootContent } from 'mdast';
import { fold } from '../../../core/model/names.ts';
import { cutAtHeadings, type MarkdownDocument } from '../../markdown/document.ts';
import { fieldsOf } from '../../markdown/front-matter.ts';
import { withoutPlaceholders } from '../../markdown/placeholders.ts';
import type { CommandHelp } from '../model/command-help.ts';
import { parameterHelpOf, type WrittenFacts } from '../model/parameter-help.ts';

// Most help never needs the parser of YAML, so it is loaded on first use.
const require = createRequire(import.meta.url);

type Mapping = Record<string, unknown>;

/** Whether a node is the YAML block in which PlatyPS states a parameter's type, position and so on. */
const isFactsBlock = (node: RootContent): node is Code =>
  node.type === 'code' &&
  /^(ya?ml)?$/i.test(node.lang ?? '') &&
  /^Type:/im.test(node.value) &&
  /^ *(Required|Position|ParameterSets):/im.test(node.value);

const asString = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

/** The layout of Microsoft.PowerShell.PlatyPS, which is YAML and has a list of sets. */
function factsBySet(block: string): WrittenFacts {
  const { load, FAILSAFE_SCHEMA } = require('js-yaml') as typeof import('js-yaml');
  let facts: Mapping;
  try {
    facts = load(block, { schema: FAILSAFE_SCHEMA }) as Mapping;
  } catch {
    // PlatyPS may write invalid YAML, such as `DefaultValue: *`. Reading it by lines loses only the facts of the sets.
    const fields = fieldsOf(block);
    facts = {
      Type: fields.get('type'),
      DefaultValue: fields.get('defaultvalue'),
      SupportsWildcards: fields.get('supportswildcards'),
    };
  }
  const sets = (Array.isArray(facts.ParameterSets) ? facts.ParameterSets : []) as (Mapping | null)[];
  const stated = (key: string): string[] => sets.flatMap((set) => asString(set?.[key]) ?? []);
  return {
    type: asString(facts.Type),
    required: stated('IsRequired'),
    position: stated('Position'),
    pipeline: sets.flatMap((set) => {
      const [byValue, byName] = [asString(set?.ValueFromPipeline), asString(set?.ValueFromPipelineByPropertyName)];
      return byValue || byName ? `ByValue (${byValue ?? false}), ByName (${byName ?? false})` : [];
    }),
    wildcards: asString(facts.SupportsWildcards),
    default: asString(facts.DefaultValue),
  };
}

/** The layout of platyPS 0.x, which has a block for each group of sets. */
function factsOf(blocks: string[]): WrittenFacts {
  const [first = ''] = blocks;
  if (/^ParameterSets:/m.test(first)) return factsBySet(first);
  const all = blocks.map(fieldsOf);
  const stated = (key: string): string[] => all.flatMap((fields) => fields.get(key) ?? []);
  return {
    type: stated('type')[0],
    required: stated('required'),
    position: stated('position'),
    pipeline: stated('accept pipeline input'),
    wildcards: stated('accept wildcard characters')[0],
    default: stated('default value')[0],
  };
}

export function readParameters(nodes: RootContent[], document: MarkdownDocument): CommandHelp['parameters'] {
  const parameters: CommandHelp['parameters'] = new Map();
  const sections = cutAtHeadings(nodes, (title, { depth }) => depth <= 3 && /^(-?\S+|Common Parameters)$/i.test(title));
  for (const { title, nodes: inside } of sections.slice(1)) {
    const name = title.replace(/^[-–]/, '');
    if (/^Common ?Parameters$/i.test(name) || parameters.has(fold(name))) continue;
    // Microsoft's newer files name the products that a parameter applies to in a quote under the heading.
    const [quote = '', applicable] = /^> Applicable: (.*)\s*/.exec(document.sourceOf(inside.slice(0, 1))) ?? [];
    const description = document.sourceOf(inside.filter((node) => !isFactsBlock(node))).slice(quote.length);
    // Text that was copied from a web page has no-break spaces.
    const blocks = inside.filter(isFactsBlock).map(({ value }) => withoutPlaceholders(value).replaceAll('\u00a0', ' '));
    const facts = factsOf(blocks);
    parameters.set(fold(name), {
      ...parameterHelpOf(name, description, facts),
      appliesTo: applicable ?? fieldsOf(blocks[0] ?? '').get('applicable'),
    });
  }
  return parameters;
}
