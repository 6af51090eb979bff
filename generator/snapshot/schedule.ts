import type { Target } from './selection.ts';

// Their dynamic parameters start the package providers, which takes longer than all the other stock modules together.
const KNOWN_SLOW = ['PowerShellGet', 'PackageManagement'];

/** Starts the slow ones first, and keeps those that ship with PowerShell together, since they can share a process. */
export function slowestFirst(targets: Target[]): Target[] {
  const rank = ({ name, shipped }: Target): number => (KNOWN_SLOW.includes(name) ? 0 : shipped ? 1 : 2);
  return targets.toSorted((a, b) => rank(a) - rank(b));
}
