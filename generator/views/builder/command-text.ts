import { INTEGER, NUMBER, normaliseNumber, splitPair } from './checks.ts';
import { type Answer, type Field, takesTypedText } from './fields.ts';
import { isPlainName, quote } from './quoting.ts';

export type Style = 'line' | 'splat';

const SPLAT_VARIABLE = 'parameters';
/** A longer number is quoted, because a literal could lose digits: a [decimal] holds 28. */
const LONGEST_NUMBER_LITERAL = 28;

/** The reader's code may end in a comment, which would swallow a closing bracket on the same line. */
const withClosingBracket = (code: string, bracket: string): string => code + (code.includes('#') ? '\n' : '') + bracket;

function itemText({ kind, type }: Field, text: string): string {
  if (kind === 'script') return `{ ${withClosingBracket(`${text} `, '}')}`;
  if (kind === 'bool') return text === '$true' ? '$true' : '$false';
  // A literal with a point is a double, which has fewer digits than a decimal.
  const literal = kind === 'number' && !type.includes('decimal') ? NUMBER : INTEGER;
  if (kind !== 'integer' && kind !== 'number') return quote(text);
  const number = normaliseNumber(text);
  if (!literal.test(number) || number.length > LONGEST_NUMBER_LITERAL || !Number.isFinite(Number(number)))
    return quote(number);
  return text.trim();
}

function valueText({ field, texts, code }: Answer): string {
  const { kind, name } = field;
  if (kind === 'switch') return texts[0] === '$false' ? '$false' : '$true';
  if (kind === 'credential') return '(Get-Credential)';
  if (kind === 'secret') return `(Read-Host -AsSecureString -Prompt ${quote(name)})`;
  if (texts.length === 0) return field.list ? '@()' : "''";
  // Values that come from the module are never code, whatever the answer says.
  if (code && takesTypedText(field)) {
    return texts
      .map((text) => (/^\$[\w:.]+$/.test(text) ? text : `(${withClosingBracket(text.trim() || '$null', ')')}`))
      .join(', ');
  }
  if (field.flags) return quote(texts.join(', '));
  if (kind !== 'table') return texts.map((text) => itemText(field, text)).join(', ');
  const pairs = texts.map((text) => (splitPair(text) ?? [text, '']).map(quote).join(' = '));
  return `@{ ${pairs.join('; ')} }`;
}

function argumentText(answer: Answer): string {
  const { name, kind } = answer.field;
  const value = valueText(answer);
  if (kind !== 'switch') return `-${name} ${value}`;
  return value === '$true' ? `-${name}` : `-${name}:${value}`;
}

// PowerShell drops a leading dash from a splatted key, so a name that starts with a dash needs two.
const splatKey = ({ field: { name } }: Answer): string =>
  /^[a-z_]\w*$/i.test(name) ? name : quote(name.replace(/^-/, '--'));

/** The command line for the reader's answers, ready to paste. `call` is already PowerShell code, and is not quoted. */
export function commandText(call: string, answers: readonly Answer[], style: Style): string {
  if (answers.length === 0) return call;
  if (style === 'splat') {
    const width = Math.max(...answers.map((answer) => splatKey(answer).length));
    const lines = answers.map((answer) => `    ${splatKey(answer).padEnd(width)} = ${valueText(answer)}\n`);
    return `$${SPLAT_VARIABLE} = @{\n${lines.join('')}}\n${call} @${SPLAT_VARIABLE}`;
  }
  const line = [call, ...answers.filter(({ field }) => isPlainName(field.name)).map(argumentText)].join(' ');
  // A parameter name such as "2nd" or "a b" cannot follow a dash, so it can only be passed by splatting.
  const splatOnly = answers.filter(({ field }) => !isPlainName(field.name));
  const pairs = splatOnly.map((answer) => `${splatKey(answer)} = ${valueText(answer)}`);
  return splatOnly.length === 0 ? line : `$${SPLAT_VARIABLE} = @{ ${pairs.join('; ')} }; ${line} @${SPLAT_VARIABLE}`;
}
