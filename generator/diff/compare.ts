import { type Change, SEVERITIES } from '../model/change.ts';
import type { Content } from '../model/documented-module.ts';
import { compareNames } from '../model/names.ts';
import { sentenceText } from '../model/segments.ts';
import { compareModules } from './modules.ts';

const rankOf = ({ severity }: Change): number => SEVERITIES.indexOf(severity);

/** What changed between two snapshots: the gravest first, then by module and command. */
export function compareContent(old: Content, next: Content): Change[] {
  const changes = compareModules(old, next).flatMap(({ module, command, severity, rule, parameters, sentence }) => {
    const told = { message: sentenceText(sentence), sentence };
    return parameters.length === 0
      ? { severity, rule, module, command, ...told }
      : [...new Set(parameters)].map((parameter) => ({ severity, rule, module, command, parameter, ...told }));
  });
  return changes.sort(
    (a, b) => rankOf(a) - rankOf(b) || compareNames(a.module, b.module) || compareNames(a.command, b.command),
  );
}
