import type { Target } from './selection.ts';

// Its dynamic parameters start the package providers, which takes as long as all the other stock modules together.
const SLOWEST = 'PackageManagement';
// It needs those providers too, and so is quick only in the process that has just read the slowest.
const AFTER_SLOWEST = 'PowerShellGet';

/**
 * The modules in groups that are each read in turn. The slow one starts first, and those that ship with PowerShell
 * stay together, since they can share a process.
 */
export function schedule(targets: Target[]): Target[][] {
  const slow = [SLOWEST, AFTER_SLOWEST].flatMap((name) => targets.filter((target) => target.name === name));
  const others = targets.filter((target) => !slow.includes(target)).sort((a, b) => +b.shipped - +a.shipped);
  return [slow, ...others.map((target) => [target])].filter(({ length }) => length > 0);
}
