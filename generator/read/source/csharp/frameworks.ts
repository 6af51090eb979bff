// Target frameworks such as `net8.0`, and the symbols that the .NET SDK defines for `#if`.

/** From the least to the most like the .NET that PowerShell 7 runs on. */
const FAMILIES = ['NETFRAMEWORK', 'NETSTANDARD', 'NETCOREAPP'] as const;

interface Framework {
  family: (typeof FAMILIES)[number];
  version: string;
  /** The `windows` of `net8.0-windows`. */
  platform?: string;
}

/** `net8.0-windows`, `netstandard2.0`, `netcoreapp3.1` or `net472`. */
const MONIKER = /^net(?<kind>standard|coreapp)?(?<version>\d[\d.]*)(?:-(?<platform>[a-z]+))?/i;
const FIRST_UNIFIED_VERSION = 5;
const EARLY_VERSIONS = {
  NETFRAMEWORK: '2.0 3.0 3.5 4.0 4.5 4.5.1 4.5.2 4.6 4.6.1 4.6.2 4.7 4.7.1 4.7.2 4.8 4.8.1'.split(' '),
  NETSTANDARD: '1.0 1.1 1.2 1.3 1.4 1.5 1.6 2.0 2.1'.split(' '),
  NETCOREAPP: '1.0 1.1 2.0 2.1 2.2 3.0 3.1'.split(' '),
};

export const compareVersions = (a: string, b: string): number => a.localeCompare(b, 'en', { numeric: true });

export function frameworkOf(moniker: string): Framework | undefined {
  const { kind, version, platform } = MONIKER.exec(moniker.trim())?.groups ?? {};
  if (!version) return undefined;
  if (kind?.toLowerCase() === 'standard') return { family: 'NETSTANDARD', version };
  if (version.includes('.')) return { family: 'NETCOREAPP', version, platform };
  return { family: 'NETFRAMEWORK', version: [...version].join('.') };
}

function rankOf(moniker: string): string {
  const framework = frameworkOf(moniker);
  return framework ? `${FAMILIES.indexOf(framework.family)} ${framework.version}` : '';
}

/** Sorts the framework that PowerShell 7 would load first, and what is no framework last. */
export const newestFirst = (a: string, b: string): number => compareVersions(rankOf(b), rankOf(a));

export const newestFramework = (monikers: string[]): string | undefined =>
  monikers.filter(frameworkOf).sort(newestFirst)[0];

/** Whether code for `moniker` can use code for `other`. */
export function isCompatible(moniker: string, other: string): boolean {
  const [own, wanted] = [frameworkOf(moniker), frameworkOf(other)];
  if (!own || !wanted) return false;
  if (own.family === wanted.family) return compareVersions(own.version, wanted.version) >= 0;
  return wanted.family === 'NETSTANDARD' && (own.family === 'NETCOREAPP' || wanted.version !== '2.1');
}

export function symbolsOf(moniker: string): string[] {
  const framework = frameworkOf(moniker);
  if (!framework) return [];
  const { family, version, platform } = framework;
  const isUnified = (each: string): boolean =>
    family === 'NETCOREAPP' && Number.parseInt(each, 10) >= FIRST_UNIFIED_VERSION;
  function symbolOf(each: string): string {
    if (family === 'NETFRAMEWORK') return `NET${each.replaceAll('.', '')}`;
    return (isUnified(each) ? 'NET' : family) + each.replaceAll('.', '_');
  }
  const versions = EARLY_VERSIONS[family].filter((each) => compareVersions(each, version) <= 0);
  const lastMajor = isUnified(version) ? Math.min(Number.parseInt(version, 10), 99) : 0;
  for (let major = FIRST_UNIFIED_VERSION; major <= lastMajor; major++) versions.push(`${major}.0`);
  return [
    family,
    symbolOf(version),
    ...versions.map((each) => `${symbolOf(each)}_OR_GREATER`),
    ...(isUnified(version) ? ['NET'] : []),
    ...(platform ? [platform.toUpperCase()] : []),
  ];
}
