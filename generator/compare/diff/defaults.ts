import type { Parameter } from '../../core/model/parameter.ts';
import { type Difference, notice, phrase } from './difference.ts';

/** One spelling for each default value. Undefined for the value that the parameter's type has anyway. */
function normalisedDefault({ default: text, type }: Parameter): string | undefined {
  if (text === undefined || /^\$null$/i.test(text)) return undefined;
  if (/^(switch|bool)$/.test(type) && /^\$false$/i.test(text)) return undefined;
  if ((type === 'string' && /^(''|"")$/.test(text)) || (/^(u?(int|long)|double)$/.test(type) && text === '0')) {
    return undefined;
  }
  // A string without variables or escapes, in either kind of quotes.
  const literal = /^'([^']*)'$|^"([^"$`]*)"$/.exec(text);
  if (literal) return `'${literal[1] ?? literal[2]}'`;
  return /['"]/.test(text) ? text.replace(/\n\s*/g, '\n') : text.replace(/\s+/g, '').toLowerCase();
}

export function* compareDefault(old: Parameter, next: Parameter): Generator<Difference> {
  // The other snapshot may still hold the secret, which the message would publish.
  if (old.defaultWithheld || next.defaultWithheld) return;
  const fromHelp = [old, next].filter(({ defaultSource }) => defaultSource === 'help').length;
  // If only one default comes from help, the difference says nothing about the code.
  if (fromHelp === 1 || normalisedDefault(old) === normalisedDefault(next)) return;
  const source = [fromHelp === 2 ? ', according to its help' : ''];
  const [before, after] = [old.default, next.default];
  if (before === undefined) yield notice('default-changed', phrase`${next} now has the default ${after ?? ''}.`, next);
  else if (after === undefined) {
    yield notice('default-changed', phrase`${next} no longer has the default ${before}.`, next);
  } else {
    yield notice('default-changed', phrase`The default of ${next} changed from ${before} to ${after}${source}.`, next);
  }
}
