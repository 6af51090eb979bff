import type { CommandEntry } from '../../../core/model/entry.ts';
import { fold } from '../../../core/model/names.ts';

const ALWAYS_WILDCARDS = ['include', 'exclude'];
const WILDCARDS_BESIDE_LITERAL_PATH = ['path', 'filepath', 'filter'];

/**
 * Fills in what neither code nor help states. The core cmdlets never declare wildcards, so those are inferred from
 * names.
 */
export function applyConventions({ parameters }: CommandEntry): void {
  const hasLiteralPath = parameters.some(({ name }) => fold(name) === 'literalpath');
  for (const parameter of parameters) {
    parameter.description ||= parameter.helpMessage;
    const name = fold(parameter.name);
    const hasWildcardName =
      ALWAYS_WILDCARDS.includes(name) || (hasLiteralPath && WILDCARDS_BESIDE_LITERAL_PATH.includes(name));
    const takesText = /^System\.(String|Object)(\[\])?$/.test(parameter.fullType) && parameter.values.length === 0;
    if (parameter.wildcards === undefined && hasWildcardName && takesText) {
      parameter.wildcards = true;
      parameter.wildcardsSource = 'convention';
    }
  }
}
