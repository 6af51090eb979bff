import type { DocumentedParameter } from '../../../core/model/help.ts';
import { withoutPlaceholders } from '../../markdown/placeholders.ts';
import type { ParameterHelp } from './command-help.ts';
import { withoutCopiedCode } from './parameter-description.ts';
import { withoutTemplate } from './templates.ts';

/** A parameter's facts as a help file words them. A list has an item for each place that states the fact. */
export interface WrittenFacts {
  type?: string;
  required: string[];
  position: string[];
  pipeline: string[];
  wildcards?: string;
  default?: string;
}

type Pipeline = DocumentedParameter['pipeline'][number];

// What PlatyPS and Get-Help write where the author has stated no default.
const NO_DEFAULT = /^(none|false|\$?null|n\/a)?$/i;

const unique = <Item>(items: Item[]): Item[] => [...new Set(items)];

// `Named` or `0`, but not `-2147483648`, which PowerShell uses for "no position".
const POSITION = /\bnamed\b|(?<![-\d])\d{1,9}\b/g;
const BOOLEAN = /\b(true|false)\b/g;
// In "True (ByName), False (None)": a list of parameter sets, or a whole value that applies to no set.
const SET_NAMES = /\b\w+ \(None\)|\([^()]*\)/g;

/** The values in some texts, in lower case. A text may cover several parameter sets: "True (ByName), False (ById)". */
const valuesIn = (texts: string[], value: RegExp): string[] =>
  texts.flatMap((text) => text.replace(SET_NAMES, '').toLowerCase().match(value) ?? []);

function pipelineOf(written: string): Pipeline[] {
  const text = written.replace(/By\w+ \(False\)/gi, '');
  const byValue = /ByValue/i.test(text);
  const byName = /By(Property)?Name/i.test(text);
  if (byValue && byName) return ['both'];
  if (byValue) return ['value'];
  if (byName) return ['propertyName'];
  if (/^\s*true/i.test(text) && !/RemainingArguments/i.test(text)) return ['any'];
  return /false/i.test(written) ? ['none'] : [];
}

function acceptsWildcards(written: string, description: string): boolean | undefined {
  const [stated] = valuesIn([written], BOOLEAN);
  if (stated === 'true') return true;
  // PlatyPS writes "false" by default, so the value counts only if the author has described the parameter.
  return stated && withoutTemplate(description, 'parameter') ? false : undefined;
}

export function parameterHelpOf(name: string, written: string, facts: WrittenFacts): ParameterHelp {
  const description = withoutCopiedCode(written);
  const claim: DocumentedParameter = {
    name,
    type: facts.type || undefined,
    mandatory: unique(valuesIn(facts.required, BOOLEAN).map((word) => word === 'true')),
    position: unique(valuesIn(facts.position, POSITION).map((word) => (word === 'named' ? word : Number(word)))),
    pipeline: unique(facts.pipeline.flatMap(pipelineOf)),
  };
  const stated = withoutPlaceholders(facts.default ?? '')
    .replace(/\s+/g, ' ')
    .trim();
  return {
    description,
    claim,
    wildcards: acceptsWildcards(facts.wildcards ?? '', description),
    default: NO_DEFAULT.test(stated) ? undefined : stated,
  };
}
