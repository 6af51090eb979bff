import { styled, terminalOf, wrapped } from './terminal-table.ts';
import { plainLine } from './terminal-text.ts';

interface Line {
  module: string;
  command: string;
  rule: string;
  message: string;
}

const INDENT = '    ';

/** The results of `diff` or `check` under the names of their commands, each with its rule. */
export function findingLines(findings: readonly Line[]): string[] {
  const terminal = terminalOf();
  const width = terminal.width && terminal.width - INDENT.length - 2;
  const titleOf = ({ module, command }: Line): string => (command ? `${module}\\${command}` : module);
  return [...Map.groupBy(findings, titleOf)].flatMap(([title, group]) => [
    `  ${styled('bold', plainLine(title), terminal)}`,
    ...group.flatMap(({ message, rule }) =>
      wrapped(`${plainLine(message)}  ${styled('dim', `[${rule}]`, terminal)}`, width).map(
        (line, at) => (at === 0 ? INDENT : `${INDENT}  `) + line,
      ),
    ),
  ]);
}

/** JSON leaves some control characters as they are, and a terminal would obey them. */
export function printJson(findings: readonly object[]): void {
  const escaped = JSON.stringify(findings, null, 2).replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  process.stdout.write(`${escaped}\n`);
}
