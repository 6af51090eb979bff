import type { CommandEntry } from '../../../core/model/entry.ts';
import { fold } from '../../../core/model/names.ts';

const ALWAYS_PATTERNS = ['include', 'exclude'];
const PATTERNS_BESIDE_LITERAL_PATH = ['path', 'filepath', 'filter'];

/** Fills what neither code nor help has said. The core cmdlets never declare wildcards, so their names must tell. */
export function applyConventions({ parameters }: CommandEntry): void {
  const hasLiteralPath = parameters.some(({ name }) => fold(name) === 'literalpath');
  for (const parameter of parameters) {
    parameter.description ||= parameter.helpMessage;
    const name = fold(parameter.name);
    const likely = ALWAYS_PATTERNS.includes(name) || (hasLiteralPath && PATTERNS_BESIDE_LITERAL_PATH.includes(name));
    const takesText = /^System\.(String|Object)(\[\])?$/.test(parameter.fullType) && parameter.values.length === 0;
    if (parameter.wildcards === undefined && likely && takesText) {
      parameter.wildcards = true;
      parameter.wildcardsSource = 'convention';
    }
  }
}
