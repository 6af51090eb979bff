// These words count only at the end of a name: -PasswordFile and -TokenType name no secret.
const SECRET_WORDS = [
  'pass(?:word|wd|phrase|code)|pwd|secret|token|credentials?|authorization',
  '(?:api|access|account|app|application|auth|client|encryption|licen[sc]e|master|primary|private|product|secondary|secret|shared|signing|storage|subscription|workspace)[_-]?key',
].join('|');
// Such as `AdminPassword`, `ApiKeys`, `TokenString` or `Secret2`.
const SECRET_NAME = new RegExp(`(?:${SECRET_WORDS})s?(?:_?(?:plain_?text|text|string|value|hash))?\\d*$`, 'i');
// Words that are too short to look for inside other words: this matches `DbPass` and `GitHubPAT`, but not `Bypass`.
const SHORT_SECRET_NAME =
  /(?:(?:^|_)(?:[Pp](?:ass|at|in|w|sk)|sas)|(?<![A-Z])(?:P(?:ass|at|in|w|sk)|Sas)|PAT|PIN|PSK|SAS|PW)$/;
// Most keys belong to a dictionary, the registry or the keyboard, so these names count only with a random-looking
// value.
const MAYBE_SECRET_NAME = /key$|sig(nature)?$/i;
// The tokens of parsers and of paging, such as `StartToken` and `NextToken`.
const HARMLESS_NAME =
  /(start|end|begin|open|close|prefix|suffix|continuation|cancellation|page|skip|next|replace(ment)?)_?tokens?$/i;

const SECRET_SHAPES = [
  // API tokens with a known prefix, such as `ghp_…` or `sk_live_…`.
  /\b(?:gh[pousr]_|github_pat_|glpat-|npm_|xox[abeprs]-|[sr]k_(?:live|test)_|sk-|hv[sb]\.|AIza|oy2)(?=[\w-]{0,80}\d)[\w-]{20,}/,
  // An AWS access key.
  /\bA[KS]IA[A-Z0-9]{16}\b/,
  // A JSON Web Token.
  /\beyJ[\w-]{8,200}\.eyJ[\w.-]+/,
  /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----[\w\s+/=]*/,
  // The password in `https://user:password@host`.
  /(?<=:\/\/[^\s/:@]{0,100}:)(?![$<{]|%\w+%@)[^\s/]{3,200}(?=@)/,
  // The value of an Authorization header.
  /(?<=\b(?:Bearer|Basic) )(?=[\w+/.-]{0,200}[\d=])[\w+/=.-]{12,}/,
  // The path of a webhook.
  /(?<=hooks\.slack\.com\/services\/|discord(?:app)?\.com\/api\/webhooks\/|\.webhook\.office\.com\/)[\w/@-]{20,}/,
].map((shape) => new RegExp(shape, 'g'));
// Each of those shapes has one of these. Few texts do, and this pattern rules out the others much faster.
const SHAPE_CLUE = /@|[\w-]{20}|eyJ|BEGIN|Bearer|Basic|hook/;
// A secret that is assigned in a connection string, a query or a hash table: `Password=…`, `?sig=…`.
const ASSIGNMENT = new RegExp(
  `(?:${SECRET_WORDS}|[?&]sig|[?&](?:code|key)(?==[^&]{16}))['"]?\\s{0,20}=\\s{0,20}['"]?([^\\s;&'"]+)`,
  'gi',
);
// A PowerShell string. The groups are the text between single quotes, and the text between double quotes.
const QUOTED = /'((?:[^']|'')*)'|"((?:[^"`]|`.)*)"/gs;
// Such as `<password>`, `%TOKEN%`, `****` or `none`.
const PLACEHOLDER = /^(?:<.*>|\{.*\}|\[.*\]|%.*%|[*x.#_ -]*|none|null|true|false|n\/a|default|empty)$/i;
// A path or a file name, such as `C:\keys`, `$HOME/token` or `secret.txt`.
const LOCATION =
  /^(?:[A-Za-z]+:|\.{1,2}|~|\\|\$\w+(?::\w+)?)[\\/]|^\/\w+\/|\.(?:txt|json|xml|pem|key|pfx|crt|ps1|psd1)$/i;
const SHORTEST_SECRET = 4;
// `$(…)`, `${name}` or `$name` in a double-quoted string.
const INTERPOLATION = /\$\(.*\)|\$\{.*\}|(?<!\$)\$[\w:]+/gs;
// The unquoted word in `ConvertTo-SecureString -AsPlainText word`.
const BARE_SECURED_WORD = /ConvertTo-SecureString\s+(?:-(?:String|AsPlainText|Force)\s+)*([^\s'"$(@-][^\s)]*)/i;
// The code from the first quote on, in `ConvertTo-SecureString -String 'text'`.
const SECURED_STRING = /ConvertTo-SecureString\s+(?:-\w+\s+)*(['"].*)/is;
// In code whose strings are emptied: `Get-Secret`, `[Environment]::GetEnvironmentVariable(` or `$config['']`.
const LOOKUP = /[A-Za-z]+-[A-Za-z]+|(::|\.)(Get|Read)\w*\(|[\w)][.[]''/i;
// The code from the first quote on, in `?? 'text'` or `else { 'text' }`.
const FALLBACK_STRING = /(?:\?\?|\belse\s*\{)\s*(['"].*)/s;

const mayBeSecret = (text: string): boolean =>
  text.length >= SHORTEST_SECRET && !PLACEHOLDER.test(text) && !LOCATION.test(text);

const looksRandom = (text: string): boolean => /^[\w+/=-]{16,}$/.test(text) && /\d/.test(text) && /[a-z]/i.test(text);

/** The string literals in a piece of code, except those that consist mostly of variables. */
function literalsIn(code: string): string[] {
  return [...code.matchAll(QUOTED)].flatMap(([, single, double = '']) => {
    const isExpanded = single === undefined && !mayBeSecret(double.replace(INTERPOLATION, ''));
    return isExpanded ? [] : (single ?? double).trim();
  });
}

/** The literals that a default uses as its value. The argument of `Get-Secret` or `Read-Host` is not a value. */
function valuesOf(code: string): string[] {
  const bareWord = BARE_SECURED_WORD.exec(code)?.[1];
  if (bareWord) return [bareWord];
  if (/^\d+$/.test(code)) return [code];
  const withoutStrings = code.replace(QUOTED, "''").replace(/ConvertTo-SecureString/gi, '');
  if (!LOOKUP.test(withoutStrings)) return literalsIn(code);
  const fallback = FALLBACK_STRING.exec(code)?.[1] ?? SECURED_STRING.exec(code)?.[1];
  return literalsIn(fallback ?? '').slice(0, 1);
}

/** The secrets in any text that have a known form, such as a service's token or the password in an address. */
export const shapedSecretsIn = (text: string): string[] =>
  SHAPE_CLUE.test(text) ? SECRET_SHAPES.flatMap((shape) => text.match(shape) ?? []) : [];

/** The secrets in any text that follow a telling name and `=`, as in a connection string. */
export const assignedSecretsIn = (text: string): string[] =>
  [...text.matchAll(ASSIGNMENT)]
    .flatMap(([, value = '']) => (/^[$(@[]|^(Bearer|Basic)$/.test(value) ? [] : value))
    .filter(mayBeSecret);

/**
 * The passwords, keys and tokens that a default seems to hold, judged by the form of the value or by the parameter's
 * name. `isCode` is false if the default comes from help or from an attribute.
 */
export function secretsIn(name: string, text: string, isCode: boolean): string[] {
  const hasSecretName = (SECRET_NAME.test(name) || SHORT_SECRET_NAME.test(name)) && !HARMLESS_NAME.test(name);
  const isSecured = /-AsPlainText/i.test(text) && /ConvertTo-SecureString/i.test(text);
  // Help describes a default that is no literal by a word such as `None` or `CurrentUser`, which is no secret.
  const isLiteralWord = !/\s/.test(text) && !/^[$([]|^([A-Z][a-z]+)+$/.test(text);
  function values(): string[] {
    if (isCode || /^['"(]/.test(text)) return valuesOf(text);
    return isLiteralWord ? [text] : [];
  }
  const isCount = /^\d+$/.test(text) && !/(pin|code|password)$/i.test(name);
  let byName: string[] = [];
  if ((hasSecretName && !isCount) || isSecured) byName = values();
  else if (MAYBE_SECRET_NAME.test(name) && !/public/i.test(name)) byName = values().filter(looksRandom);
  return [...shapedSecretsIn(text), ...assignedSecretsIn(text), ...byName.filter(mayBeSecret)];
}
