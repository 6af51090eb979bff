import { sectionText } from './section-text.ts';

// The patterns below backtrack, so they see only the start of a long line.
const TESTED_LENGTH = 300;
// A parameter that was commented out: `[Parameter()] [string] $Name = 'x',`.
const DISABLED_PARAMETER = /^\s*(\[[\w.[\],]+\]\s*|\[\w+\(.*\)\]\s*)*\$\w+\s*(=.*)?,?\s*(#.*)?$/;
const NOT_PROSE = [
  // Attributes that were commented out, and their arguments: `[Parameter(Mandatory)]`, `Position = 0,`.
  /^\s*(\[\w[\w.]*(\(.*[\],(]|\]+)|\)\],?|(Mandatory|Position|ValueFrom\w+|ParameterSetName|HelpMessage)\s*(=.*|,|\)\]))\s*$/i,
  // `#Region Paths`, `#endregion`, `#Requires -Version 7`, but not a sentence such as `#Region of the shop.`
  /^(region\b(?!.*\w\.$)|requires -)|^\s*endregion\b/i,
  // `# region Paths`. After a blank, a capital may start a description: `# Region of the server`.
  /^region\b|^\s*(region|REGION)( [\w -]{0,40})?$|^\s*Region( \p{Lu}[\w-]*){1,4}$/u,
  // `TODO: rename`, and rulers such as `--- Paths ---`.
  /^\s*(TODO|FIXME|HACK)\b|^\s*([-=#*_~]{3,}.*)?[-=#*_~]{3}$/,
];

/** The description in a comment near a parameter. Lines above a commented-out parameter describe that parameter. */
export function descriptionIn(lines: string[]): string {
  const lastDisabled = lines.findLastIndex((line) => DISABLED_PARAMETER.test(line.slice(0, TESTED_LENGTH)));
  const isProse = (line: string): boolean => !NOT_PROSE.some((pattern) => pattern.test(line.slice(0, TESTED_LENGTH)));
  return sectionText(lines.slice(lastDisabled + 1).filter(isProse));
}

// `[Parameter()]`, which Markdown may escape as `\[Parameter()\]`, or `region Paths`.
const STARTS_LIKE_CODE =
  /^\s*(\\?\[\w|([Ee]nd|END)?(region|REGION)\b[\w -]{0,40}$|[Ee]nd[Rr]egion\b|Region( [A-Z][\w-]*){1,4}$)/;

/**
 * Empties a description that is only commented-out code. Get-Help takes any comment above a parameter for its
 * description, and PlatyPS copies that comment into Markdown and MAML.
 */
export function withoutCopiedCode(description: string): string {
  if (!STARTS_LIKE_CODE.test(description)) return description;
  const unescaped = description.replace(/\\(?=[[\]])/g, '');
  return descriptionIn(unescaped.split('\n')).trim() ? description : '';
}
