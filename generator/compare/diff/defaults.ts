import type { Parameter } from '../../core/model/parameter.ts';
import { type Difference, notice, says } from './difference.ts';

/** The same for two ways of writing one value; undefined for what the parameter holds anyway. */
function meaningOf({ default: text, type }: Parameter): string | undefined {
  if (text === undefined || /^\$null$/i.test(text)) return undefined;
  if (/^(switch|bool)$/.test(type) && /^\$false$/i.test(text)) return undefined;
  if ((type === 'string' && /^(''|"")$/.test(text)) || (/^(u?(int|long)|double)$/.test(type) && text === '0')) {
    return undefined;
  }
  const literal = /^'([^']*)'$|^"([^"$`]*)"$/.exec(text);
  if (literal) return `'${literal[1] ?? literal[2]}'`;
  return /['"]/.test(text) ? text.replace(/\n\s*/g, '\n') : text.replace(/\s+/g, '').toLowerCase();
}

export function* compareDefault(old: Parameter, next: Parameter): Generator<Difference> {
  // The other side may still hold the secret, which the message would publish.
  if (old.defaultWithheld || next.defaultWithheld) return;
  const claims = [old, next].filter(({ defaultSource }) => defaultSource === 'help').length;
  // Help that came or went tells nothing of the code.
  if (claims === 1 || meaningOf(old) === meaningOf(next)) return;
  const source = [claims === 2 ? ', according to its help' : ''];
  const [before, after] = [old.default, next.default];
  if (before === undefined) yield notice('default-changed', says`${next} now has the default ${after ?? ''}.`, next);
  else if (after === undefined) {
    yield notice('default-changed', says`${next} no longer has the default ${before}.`, next);
  } else {
    yield notice('default-changed', says`The default of ${next} changed from ${before} to ${after}${source}.`, next);
  }
}
