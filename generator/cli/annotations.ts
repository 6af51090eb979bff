import { posix } from 'node:path';
import { CHECK_RULES, type Finding } from '../check/finding.ts';
import { sameName } from '../model/names.ts';
import { plainLine } from './terminal-text.ts';

const escapeData = (text: string): string => plainLine(text).replaceAll('%', '%25');
const escapeProperty = (text: string): string => escapeData(text).replaceAll(':', '%3A').replaceAll(',', '%2C');

/** A finding as a workflow command of GitHub Actions. `folders` tells where each module is in the repository. */
export function annotationOf(finding: Finding, folders: Record<string, string>): string {
  const { module, command, rule, message, source } = finding;
  const folder = Object.entries(folders).findLast(([name]) => sameName(name, module))?.[1];
  const file = source && folder !== undefined && posix.join(folder.replaceAll('\\', '/'), source.file);
  const properties = { ...(file && { file, line: `${source?.line}` }), title: rule };
  const written = Object.entries(properties).map(([key, value]) => `${key}=${escapeProperty(value)}`);
  return `::${CHECK_RULES[rule]} ${written.join(',')}::${escapeData(`${command || module}: ${message}`)}`;
}
