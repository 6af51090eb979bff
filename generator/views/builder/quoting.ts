// PowerShell takes curly quotes for straight ones, so they need the same care.
const SINGLE_QUOTES = /['\u2018-\u201b]/g;
const SPECIAL_IN_DOUBLE_QUOTES = /[`$"\u201c-\u201e]/g;
// A clipboard or a console would change these, or a reader would not see them.
const UNSEEN = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff]/gu;
const ESCAPES: Record<string, string> = { '\n': '`n', '\r': '`r', '\t': '`t' };

/** A PowerShell string, on one line, whose value is exactly `text`. It holds in Windows PowerShell too. */
export function quote(text: string): string {
  // Even in quotes, this stops PowerShell from parsing the rest of the line.
  if (text === '--%') return "('--%')";
  if (text.search(UNSEEN) < 0) return `'${text.replace(SINGLE_QUOTES, '$&$&')}'`;
  const escaped = text
    .replace(SPECIAL_IN_DOUBLE_QUOTES, '`$&')
    .replace(UNSEEN, (unseen) => ESCAPES[unseen] ?? `$([char]${unseen.charCodeAt(0)})`);
  return `"${escaped}"`;
}

/** Whether PowerShell reads the text as one name wherever a name may stand. Its letters end with the first plane. */
export const isPlainName = (name: string): boolean => /^(?!.*[^\0-\uffff])[\p{L}_][\p{L}\d_-]*$/u.test(name);
