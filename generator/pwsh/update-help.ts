import type { Reporter } from '../model/problems.ts';

/** Runs Update-Help for the current user. A failure is a warning. */
export async function updateHelp(
  _pwsh: string,
  _modules: { name: string; paths: string[] }[],
  _options: { culture: string; source: string | undefined },
  _reporter: Reporter,
): Promise<void> {}
