import { compareNames, fold } from './names.ts';

// `2.1.0-rc1+build`: the numbers, then the prerelease label. Build metadata is ignored.
const VERSION = /^(\d+(?:\.\d+)*)-?([^+]*)/;

/** Runs of digits count as numbers, so that beta10 follows beta9. */
function compareLabels(a: string, b: string): number {
  const padded = (label: string): string =>
    fold(label)
      .replace(/[.-]/g, '')
      .replace(/\d+/g, (digits) => digits.padStart(20, '0'));
  return compareNames(padded(a.replace(/(?<=\d)\.(?=\d)/g, ' ')), padded(b.replace(/(?<=\d)\.(?=\d)/g, ' ')));
}

/** The earlier first. 2.1 equals 2.1.0, and follows 2.1.0-rc1. PowerShell's versions may have four numbers. */
export function compareVersions(a: string, b: string): number {
  const [, numbersA = '', labelA = a] = VERSION.exec(a) ?? [];
  const [, numbersB = '', labelB = b] = VERSION.exec(b) ?? [];
  const [partsA, partsB] = [numbersA.split('.'), numbersB.split('.')];
  for (let at = 0; at < Math.max(partsA.length, partsB.length); at++) {
    const difference = Number(partsA[at] ?? 0) - Number(partsB[at] ?? 0);
    if (difference) return difference;
  }
  if (labelA && labelB) return compareLabels(labelA, labelB);
  // A release follows its prereleases.
  return Number(labelA === '') - Number(labelB === '');
}
