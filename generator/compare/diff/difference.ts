import type { ChangeRule, Severity } from '../../core/model/change.ts';
import { code, codeSeries, type Sentence } from '../../core/model/wording.ts';

/** A change, before it is placed in a module and a command. */
export interface Difference {
  severity: Severity;
  rule: ChangeRule;
  parameters: string[];
  sentence: Sentence;
}

type Named = { name: string };
type Maker = (rule: ChangeRule, sentence: Sentence, ...parameters: Named[]) => Difference;

const maker =
  (severity: Severity): Maker =>
  (rule, sentence, ...parameters) => ({ severity, rule, sentence, parameters: parameters.map(({ name }) => name) });

export const breaking = maker('breaking');
export const notice = maker('notice');
export const compatible = maker('compatible');

/** With a reason for doubt, what would be breaking is a notice that gives the reason. */
export const doubted = (difference: Difference, reason: string | false | undefined): Difference =>
  reason && difference.severity === 'breaking'
    ? { ...difference, severity: 'notice', sentence: [...difference.sentence, ` This may break nothing: ${reason}.`] }
    : difference;

/** A sentence from a template: a string is set as code, a parameter as `-Name`, and a sentence is taken as it is. */
export const says = (words: TemplateStringsArray, ...parts: (string | Named | Sentence)[]): Sentence =>
  words.flatMap((text, at) => {
    const part = parts[at] ?? [];
    const filled = Array.isArray(part) ? part : [code(typeof part === 'string' ? part : `-${part.name}`)];
    return text ? [text, ...filled] : filled;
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
