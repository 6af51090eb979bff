import type { ParameterClaim } from '../../../core/model/help.ts';
import { withoutPlaceholders } from '../../markdown/placeholders.ts';
import { withoutCopiedCode } from '../comments/parameter-comment.ts';
import type { ParameterHelp } from './command-help.ts';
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

type Pipeline = ParameterClaim['pipeline'][number];

// What the tools write where the author has said nothing.
const NO_DEFAULT = /^(none|false|\$?null|n\/a)?$/i;

const unique = <Item>(items: Item[]): Item[] => [...new Set(items)];

// One value may cover several sets: "True (ByName), False (ById)". What is said of no set is left out.
const valuesIn = (texts: string[], value: RegExp): string[] =>
  texts.flatMap(
    (text) =>
      text
        .replace(/\b\w+ \(None\)|\([^()]*\)/g, '')
        .toLowerCase()
        .match(value) ?? [],
  );

function pipelineOf(written: string): Pipeline[] {
  const text = written.replace(/By\w+ \(False\)/gi, '');
  const byValue = /ByValue/i.test(text);
  const byName = /By(Property)?Name/i.test(text);
  if (byValue || byName) return [byValue && byName ? 'both' : byValue ? 'value' : 'propertyName'];
  if (/^\s*true/i.test(text) && !/RemainingArguments/i.test(text)) return ['any'];
  return /false/i.test(written) ? ['none'] : [];
}

export function parameterHelpOf(name: string, written: string, facts: WrittenFacts): ParameterHelp {
  const description = withoutCopiedCode(written);
  const claim: ParameterClaim = {
    name,
    type: facts.type || undefined,
    mandatory: unique(valuesIn(facts.required, /\b(true|false)\b/g).map((word) => word === 'true')),
    position: unique(
      valuesIn(facts.position, /\bnamed\b|(?<![-\d])\d{1,9}\b/g).map((word) =>
        word === 'named' ? word : Number(word),
      ),
    ),
    pipeline: unique(facts.pipeline.flatMap(pipelineOf)),
  };
  const [said] = valuesIn([facts.wildcards ?? ''], /\b(true|false)\b/g);
  const stated = withoutPlaceholders(facts.default ?? '')
    .replace(/\s+/g, ' ')
    .trim();
  return {
    description,
    claim,
    // The tools write "false" by themselves, so it counts only where the author has been.
    wildcards: said === 'true' || (said && withoutTemplate(description, 'parameter') ? false : undefined),
    default: NO_DEFAULT.test(stated) ? undefined : stated,
  };
}
