import { wildcardMatcher } from '../../../core/model/wildcard.ts';

/** The patterns of `--exclude-command`, as they bear on one module. One may name its module: `Shop\Get-*`. */
export class Exclusion {
  /** The patterns that have matched a command. */
  readonly used: string[] = [];
  readonly #patterns: { pattern: string; matches(name: string): boolean }[];

  constructor(patterns: string[], module: string) {
    this.#patterns = patterns.flatMap((pattern) => {
      const cut = pattern.search(/[\\/]/);
      const fits = cut < 0 || wildcardMatcher(pattern.slice(0, cut))(module);
      return fits ? { pattern, matches: wildcardMatcher(pattern.slice(cut + 1)) } : [];
    });
  }

  readonly covers = (command: string): boolean => {
    const matching = this.#patterns.filter(({ matches }) => matches(command));
    this.used.push(...matching.map(({ pattern }) => pattern).filter((pattern) => !this.used.includes(pattern)));
    return matching.length > 0;
  };
}
