import type { ChangeRule, Severity } from '../../core/model/change.ts';
import { code, codeSeries, type Segment, type Sentence } from '../../core/model/wording.ts';

/** A change, before it is placed in a module and a command. */
export interface Difference {
  severity: Severity;
  rule: ChangeRule;
  parameters: string[];
  sentence: Sentence;
}

type Named = { name: string };
type DifferenceFactory = (rule: ChangeRule, sentence: Sentence, ...parameters: Named[]) => Difference;

const factoryFor =
  (severity: Severity): DifferenceFactory =>
  (rule, sentence, ...parameters) => ({ severity, rule, sentence, parameters: parameters.map(({ name }) => name) });

export const breaking = factoryFor('breaking');
export const notice = factoryFor('notice');
export const compatible = factoryFor('compatible');

/** Given a reason for doubt, downgrades a breaking change to a notice that states the reason. */
export const withDoubt = (difference: Difference, reason: string | false | undefined): Difference =>
  reason && difference.severity === 'breaking'
    ? { ...difference, severity: 'notice', sentence: [...difference.sentence, ` This may break nothing: ${reason}.`] }
    : difference;

const codeOf = (part: string | Named): Segment => code(typeof part === 'string' ? part : `-${part.name}`);

/**
 * A template tag that builds a sentence: a string becomes code, a parameter becomes `-Name`, and an array stays as it
 * is.
 */
export const phrase = (words: TemplateStringsArray, ...parts: (string | Named | Sentence)[]): Sentence =>
  words.flatMap((text, at) => {
    const part = parts[at] ?? [];
    const segments = Array.isArray(part) ? part : [codeOf(part)];
    return text ? [text, ...segments] : segments;
  });

const MOST_LISTED = 8;

export const listed = (items: readonly string[], conjunction: 'and' | 'or' = 'and'): Sentence =>
  items.length > MOST_LISTED + 1
    ? [
        ...items.slice(0, MOST_LISTED).flatMap((item, at) => (at ? [', ', code(item)] : [code(item)])),
        ` ${conjunction} ${items.length - MOST_LISTED} more`,
      ]
    : codeSeries(items, conjunction);

export const listedParameters = (parameters: readonly Named[], conjunction: 'and' | 'or' = 'and'): Sentence =>
  listed(
    parameters.map(({ name }) => `-${name}`),
    conjunction,
  );
