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
