import { INTEGER, NUMBER, numeral, splitPair } from './checks.ts';
import { type Answer, type Field, isTyped } from './fields.ts';
import { isPlainName, quote } from './quoting.ts';

export type Style = 'line' | 'splat';

const SPLAT = 'parameters';

/** Code of the reader's own may end in a comment, which would swallow the closing bracket. */
const closed = (code: string, bracket: string): string => code + (code.includes('#') ? '\n' : '') + bracket;

function itemText({ kind, type }: Field, text: string): string {
  if (kind === 'script') return `{ ${closed(`${text} `, '}')}`;
  if (kind === 'bool') return text === '$true' ? '$true' : '$false';
  // A literal with a point is a double, which has fewer digits than a decimal.
  const literal = kind === 'number' && !type.includes('decimal') ? NUMBER : INTEGER;
  if (kind !== 'integer' && kind !== 'number') return quote(text);
  const number = numeral(text);
  if (!literal.test(number) || number.length > 28 || !Number.isFinite(+number)) return quote(number);
  return text.trim();
}

function valueText({ field, texts, code }: Answer): string {
  const { kind, name } = field;
  if (kind === 'switch') return texts[0] === '$false' ? '$false' : '$true';
  if (kind === 'credential') return '(Get-Credential)';
  if (kind === 'secret') return `(Read-Host -AsSecureString -Prompt ${quote(name)})`;
  if (texts.length === 0) return field.list ? '@()' : "''";
  // Values that come from the module are never code, whatever the answer says.
  if (code && isTyped(field)) {
    return texts
      .map((text) => (/^\$[\w:.]+$/.test(text) ? text : `(${closed(text.trim() || '$null', ')')}`))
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

// The binder drops one dash from the front of a key.
const keyOf = ({ field: { name } }: Answer): string =>
  /^[a-z_]\w*$/i.test(name) ? name : quote(name.replace(/^-/, '--'));

/** The command for these answers, ready to paste. `call` is the one piece that is taken as code. */
export function commandText(call: string, answers: readonly Answer[], style: Style): string {
  if (answers.length === 0) return call;
  if (style === 'splat') {
    const width = Math.max(...answers.map((answer) => keyOf(answer).length));
    const lines = answers.map((answer) => `    ${keyOf(answer).padEnd(width)} = ${valueText(answer)}\n`);
    return `$${SPLAT} = @{\n${lines.join('')}}\n${call} @${SPLAT}`;
  }
  const line = [call, ...answers.filter(({ field }) => isPlainName(field.name)).map(argumentText)].join(' ');
  // A name such as "2nd" or "a b" cannot follow a dash; only a splat can give it.
  const odd = answers.filter(({ field }) => !isPlainName(field.name));
  const pairs = odd.map((answer) => `${keyOf(answer)} = ${valueText(answer)}`);
  return odd.length === 0 ? line : `$${SPLAT} = @{ ${pairs.join('; ')} }; ${line} @${SPLAT}`;
}
