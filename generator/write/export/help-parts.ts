import type { ExamplePart } from '../../core/model/help.ts';
import type { Parameter } from '../../core/model/parameter.ts';

export const typeNameOf = ({ fullType, type }: Parameter): string => fullType || type;

/**
 * Whether a parameter supports wildcards. Undefined if that was only guessed from its name, so that a guess is not
 * exported as a fact.
 */
export const declaredWildcards = ({ wildcards, wildcardsSource }: Parameter): boolean | undefined =>
  wildcardsSource === 'convention' ? undefined : wildcards;

/** The text of a part of an example, with its prompt in front. */
export const typedText = ({ prompt, text }: ExamplePart): string => (prompt ? `${prompt} ${text}` : text);

export const languageOf = ({ kind, language }: ExamplePart): string =>
  kind === 'output' ? 'Output' : (language ?? 'powershell');
