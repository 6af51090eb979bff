import type { Target } from './selection.ts';

// Its dynamic parameters start the package providers, which takes as long as all the other stock modules together.
const SLOWEST = 'PackageManagement';
// It needs those providers too, and so is quick only in the process that has just read the slowest.
const AFTER_SLOWEST = 'PowerShellGet';

/** Starts the slow one first, and keeps those that ship with PowerShell together, since they can share a process. */
export function slowestFirst(targets: Target[]): Target[] {
  const rank = ({ name, shipped }: Target): number =>
    name === SLOWEST ? 0 : !shipped ? 3 : name === AFTER_SLOWEST ? 2 : 1;
  return targets.toSorted((a, b) => rank(a) - rank(b));
}
