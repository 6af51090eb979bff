export const COMMON_PARAMETERS = '[<CommonParameters>]';
/** The space before `-Name`, `[-Name`, `[[-Name` or `[<CommonParameters>]` in a syntax line. */
const BEFORE_PARAMETER = / (?=\[{0,2}-|\[<CommonParameters>\]$)/;
/** Splits `[[-Path] <string>]` into `[[`, `Path` and `] <string>]`. */
const PARAMETER = /^(\[*)-(.+?)((?:\]| <).*)?$/s;

/** One parameter of a syntax line. `name` has no dash, and is empty for `[<CommonParameters>]`. */
export interface SyntaxPiece {
  text: string;
  before: string;
  name: string;
  after: string;
}

/** The parameters of a syntax line that PowerShell printed for `command`. */
export function splitSyntax(command: string, line: string): SyntaxPiece[] {
  // A script's name may itself hold " -".
  const [, ...pieces] = line.slice(line.startsWith(command) ? command.length : 0).split(BEFORE_PARAMETER);
  return pieces.map((text) => {
    const [, before = '', name = '', after = ''] = PARAMETER.exec(text) ?? [];
    return { text, before, name, after };
  });
}
