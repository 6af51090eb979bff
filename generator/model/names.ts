/** PowerShell's names ignore case; this is the form in which they are compared and looked up. */
export const fold = (name: string): string => name.toLowerCase();

export const sameName = (a: string, b: string): boolean => fold(a) === fold(b);

const byCodeUnit = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** Ignores case and, unlike `localeCompare`, gives one order on every machine. */
export const compareNames = (a: string, b: string): number => byCodeUnit(fold(a), fold(b)) || byCodeUnit(a, b);

export const byName = (a: { name: string }, b: { name: string }): number => compareNames(a.name, b.name);
