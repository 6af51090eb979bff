import { textOf } from './comment-sections.ts';

const DISABLED_PARAMETER = /^\s*(\[[\w.[\],]+\]\s*|\[\w+\(.*\)\]\s*)*\$\w+\s*(=.*)?,?\s*(#.*)?$/;
const NO_PROSE = [
  // Disabled attributes, and their arguments on lines of their own.
  /^\s*(\[\w[\w.]*(\(.*[\],(]|\]+)|\)\],?|(Mandatory|Position|ValueFrom\w+|ParameterSetName|HelpMessage)\s*(=.*|,|\)\]))\s*$/i,
  /^((end)?region\b|requires -)|^\s*(end)?region( [\w -]{0,40})?$/,
  /^\s*(TODO|FIXME|HACK)\b|^\s*([-=#*_~]{3,}.*)?[-=#*_~]{3}$/,
];

/** What a comment near a parameter says of it. What stands above a disabled parameter was about that one. */
export function descriptionIn(lines: string[]): string {
  const own = lines.slice(lines.findLastIndex((line) => DISABLED_PARAMETER.test(line.slice(0, 300))) + 1);
  return textOf(own.filter((line) => !NO_PROSE.some((pattern) => pattern.test(line.slice(0, 300)))));
}

/** Get-Help takes any comment above a parameter for its description, and PlatyPS copies that into Markdown and MAML. */
export const withoutCopiedCode = (description: string): string =>
  /^\s*(\\?\[\w|(end)?region\b[\w -]{0,40}$)/.test(description) &&
  !descriptionIn(description.replace(/\\(?=[[\]])/g, '').split('\n')).trim()
    ? ''
    : description;
