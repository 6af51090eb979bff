import { wildcardMatcher } from '../../../core/model/wildcard.ts';

/** The patterns of `--exclude-command` that apply to one module. A pattern may name its module: `Shop\Get-*`. */
export class Exclusion {
  /** The patterns that have matched a command. */
  readonly used: string[] = [];
  readonly #patterns: { pattern: string; matches(name: string): boolean }[];

  constructor(patterns: string[], module: string) {
    this.#patterns = patterns.flatMap((pattern) => {
      const separator = pattern.search(/[\\/]/);
      const appliesToModule = separator < 0 || wildcardMatcher(pattern.slice(0, separator))(module);
      return appliesToModule ? { pattern, matches: wildcardMatcher(pattern.slice(separator + 1)) } : [];
    });
  }

  /** Whether the command is excluded. Also records the matching patterns in `used`. */
  readonly excludes = (command: string): boolean => {
    const matching = this.#patterns.filter(({ matches }) => matches(command));
    this.used.push(...matching.map(({ pattern }) => pattern).filter((pattern) => !this.used.includes(pattern)));
    return matching.length > 0;
  };
}
