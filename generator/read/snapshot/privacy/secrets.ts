// At the end of a name: -PasswordFile and -TokenType name no secret.
const SECRET_WORDS = [
  'pass(?:word|wd|phrase|code)|pwd|secret|token|credentials?|authorization',
  '(?:api|access|account|app|application|auth|client|encryption|licen[sc]e|master|primary|private|product|secondary|secret|shared|signing|storage|subscription|workspace)[_-]?key',
].join('|');
const SECRET_NAME = new RegExp(`(?:${SECRET_WORDS})s?(?:_?(?:plain_?text|text|string|value|hash))?\\d*$`, 'i');
// Too short to be looked for inside other words.
const SHORT_SECRET_NAME =
  /(?:(?:^|_)(?:[Pp](?:ass|at|in|w|sk)|sas)|(?<![A-Z])(?:P(?:ass|at|in|w|sk)|Sas)|PAT|PIN|PSK|SAS|PW)$/;
// Most keys are a dictionary's, the registry's or the keyboard's.
const MAYBE_SECRET_NAME = /key$|sig(nature)?$/i;
// Tokens of parsers, and those that turn a page.
const HARMLESS_NAME =
  /(start|end|begin|open|close|prefix|suffix|continuation|cancellation|page|skip|next|replace(ment)?)_?tokens?$/i;

const SECRET_SHAPES = [
  /\b(?:gh[pousr]_|github_pat_|glpat-|npm_|xox[abeprs]-|[sr]k_(?:live|test)_|sk-|hv[sb]\.|AIza|oy2)(?=[\w-]{0,80}\d)[\w-]{20,}/,
  /\bA[KS]IA[A-Z0-9]{16}\b/,
  /\beyJ[\w-]{8,200}\.eyJ[\w.-]+/,
  /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----/,
  /(?<=:\/\/[^\s/:@]{1,100}:)[^\s/@$]{3,200}(?=@)/,
  /(?<=\b(?:Bearer|Basic) )(?=[\w+/.-]{0,200}[\d=])[\w+/=.-]{12,}/,
  /(?<=hooks\.slack\.com\/services\/|discord(?:app)?\.com\/api\/webhooks\/|\.webhook\.office\.com\/)[\w/@-]{20,}/,
];
// In a connection string, a query or a hash table.
const ASSIGNMENT = new RegExp(
  `(?:${SECRET_WORDS}|[?&]sig|[?&](?:code|key)(?==[^&]{16}))['"]?\\s{0,20}=\\s{0,20}['"]?([^\\s;&'"]+)`,
  'gi',
);
const QUOTED = /'((?:[^']|'')*)'|"((?:[^"`]|`.)*)"/gs;
const PLACEHOLDER = /^(?:<.*>|\{.*\}|\[.*\]|%.*%|[*x.#_ -]*|none|null|true|false|n\/a|default|empty)$/i;
const LOCATION =
  /^(?:[A-Za-z]+:|\.{1,2}|~|\\|\$\w+(?::\w+)?)[\\/]|^\/\w+\/|\.(?:txt|json|xml|pem|key|pfx|crt|ps1|psd1)$/i;
const SHORTEST_SECRET = 4;

const mayBeSecret = (text: string): boolean =>
  text.length >= SHORTEST_SECRET && !PLACEHOLDER.test(text) && !LOCATION.test(text);

const looksRandom = (text: string): boolean => /^[\w+/=-]{16,}$/.test(text) && /\d/.test(text) && /[a-z]/i.test(text);

/** The strings in a piece of code, but for those that are little more than variables. */
function literalsIn(code: string): string[] {
  return [...code.matchAll(QUOTED)].flatMap(([, single, double = '']) => {
    const isExpanded = single === undefined && !mayBeSecret(double.replace(/\$\(.*\)|\$\{.*\}|(?<!\$)\$[\w:]+/gs, ''));
    return isExpanded ? [] : (single ?? double).trim();
  });
}

/** What a default gives as the value itself: not the argument of `Get-Secret` or `Read-Host`. */
function valuesOf(code: string): string[] {
  const bare = /ConvertTo-SecureString\s+(?:-(?:String|AsPlainText|Force)\s+)*([^\s'"$(@-][^\s)]*)/i.exec(code)?.[1];
  if (bare || /^\d+$/.test(code)) return [bare ?? code];
  const outside = code.replace(QUOTED, "''");
  const isLookedUp = /[A-Za-z]+-[A-Za-z]+|(::|\.)(Get|Read)\w*\(|[\w)][.[]''/i.test(
    outside.replace(/ConvertTo-SecureString/gi, ''),
  );
  if (!isLookedUp) return literalsIn(code);
  const fallback =
    /(?:\?\?|\belse\s*\{)\s*(['"].*)/s.exec(code)?.[1] ??
    /ConvertTo-SecureString\s+(?:-\w+\s+)*(['"].*)/is.exec(code)?.[1];
  return literalsIn(fallback ?? '').slice(0, 1);
}

/**
 * The passwords, keys and tokens that a default seems to hold, going by its shape or by the name that it is given to.
 * `isCode` is false for the words of help or of an attribute.
 */
export function secretsIn(name: string, text: string, isCode: boolean): string[] {
  const shaped = SECRET_SHAPES.flatMap((shape) => shape.exec(text)?.[0] ?? []);
  const assigned = [...text.matchAll(ASSIGNMENT)].flatMap(([, value = '']) =>
    /^[$(@[]|^(Bearer|Basic)$/.test(value) ? [] : value,
  );
  const isNamed = (SECRET_NAME.test(name) || SHORT_SECRET_NAME.test(name)) && !HARMLESS_NAME.test(name);
  const isSecured = /-AsPlainText/i.test(text) && /ConvertTo-SecureString/i.test(text);
  // Help has `None` or `CurrentUser` for a default that is no literal.
  const isWord = !/\s/.test(text) && !/^[$([]|^([A-Z][a-z]+)+$/.test(text);
  const values = (): string[] => (isCode || /^['"(]/.test(text) ? valuesOf(text) : isWord ? [text] : []);
  const isCount = /^\d+$/.test(text) && !/(pin|code|password)$/i.test(name);
  let named: string[] = [];
  if ((isNamed && !isCount) || isSecured) named = values();
  else if (MAYBE_SECRET_NAME.test(name) && !/public/i.test(name)) named = values().filter(looksRandom);
  return [...shaped, ...[...assigned, ...named].filter(mayBeSecret)];
}
