import { ruleWords, sentenceText } from '../../model/rules.ts';
import { membershipIn } from '../../model/sets.ts';
import { hasValues, type Selection, type ShowOptions } from './selection.ts';

/** One flat object for each parameter of each set; with `--syntax` alone, one for each set. */
export function jsonRecords({ entry, provider, sets }: Selection, options: ShowOptions): object[] {
  return sets.flatMap(({ set, rows }): object[] => {
    const { module, name: command, kind } = entry;
    const place = { module, command, kind, provider, set: set.name, defaultSet: set.default };
    if (options.syntax && !options.values) return [{ ...place, syntax: set.syntax }];
    return rows
      .filter(({ parameter }) => !options.values || hasValues(parameter))
      .map(({ parameter, common }) => {
        const membership = membershipIn(parameter, set.name);
        return {
          ...place,
          parameter: parameter.name,
          type: parameter.type,
          position: membership?.position,
          mandatory: membership?.mandatory ?? false,
          byValue: membership?.byValue ?? false,
          byPropertyName: membership?.byPropertyName ?? false,
          remainingArguments: membership?.remainingArguments ?? false,
          wildcards: parameter.wildcards,
          wildcardsSource: parameter.wildcardsSource,
          aliases: parameter.aliases,
          shortest: parameter.shortest,
          dynamic: parameter.dynamic,
          default: parameter.default,
          values: parameter.values,
          suggestions: parameter.suggestions,
          rules: parameter.rules.map((rule) => sentenceText(ruleWords(rule))),
          common,
          hidden: parameter.hidden,
          obsolete: parameter.obsolete,
        };
      });
  });
}
