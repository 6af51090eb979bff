import type { Answer, Field } from './fields.ts';

// These patterns are wider than those that withhold a default from a snapshot, because a false alarm costs the reader
// only a value to type again.
const SECRET_WORD = /pass(word|wd|phrase|code)|pwd|secret|token|credential|authori[sz]ation|api.?key|connectionstring/i;
/** `-AccountKey`, `-Pin` or `-DbPass`, but not `-Bypass`. */
const SECRET_ENDING = /(Key|Pass|Pin|PIN|Pat|PAT|Sas|SAS|Psk|PSK|Pw)$|^(key|pass|pin|pat|pw)$/;
/** `Bearer abc`, `https://user:password@host`, `?sig=abc`, or code that turns text into a SecureString. */
const SECRET_SHAPE = /\bBearer |:\/\/[^\s/:@]*:[^\s/@]+@|[?&](sig|key|code)=|AsPlainText/i;
/** `Password=abc` or `"token": "abc"`. */
const SECRET_ASSIGNMENT = new RegExp(`(${SECRET_WORD.source})\\w*['"]?\\s*[=:]`, 'i');

export const hasSecretName = ({ name }: Field): boolean => SECRET_WORD.test(name) || SECRET_ENDING.test(name);

/** Whether what the reader typed may be or hold a password, and so must not be stored. `call` names the command. */
export const mayHoldPassword = (call: string, { field, texts }: Answer): boolean =>
  hasSecretName(field) ||
  /SecureString|Secret|Password|Credential/i.test(call) ||
  texts.some((text) => SECRET_SHAPE.test(text) || SECRET_ASSIGNMENT.test(text));
