import type { ExamplePart } from '../../core/model/help.ts';
import type { Parameter } from '../../core/model/parameter.ts';

export const typeNameOf = ({ fullType, type }: Parameter): string => fullType || type;

/** A guess from a parameter's name is not written down as a fact. */
export const declaredWildcards = ({ wildcards, wildcardsSource }: Parameter): boolean | undefined =>
  wildcardsSource === 'convention' ? undefined : wildcards;

/** A part of an example, after the prompt at which it was typed. */
export const typedText = ({ prompt, text }: ExamplePart): string => (prompt ? `${prompt} ${text}` : text);

export const languageOf = ({ kind, language }: ExamplePart): string =>
  kind === 'output' ? 'Output' : (language ?? 'powershell');
