import { execa } from 'execa';
import { packageFile } from '../generator/system/package.ts';

const QUIET_ENVIRONMENT = { ASTRO_TELEMETRY_DISABLED: '1', ASTRO_DISABLE_UPDATE_CHECK: 'true' };

/** Runs Astro's own command in the checkout, with telemetry and update checks off. */
export async function runAstro(
  args: string[],
  stdio: 'pipe' | 'inherit',
): Promise<{ failed: boolean; output: string }> {
  const { failed, stdout, stderr } = await execa(
    process.execPath,
    [packageFile('node_modules/astro/bin/astro.mjs'), ...args],
    {
      cwd: packageFile(),
      env: QUIET_ENVIRONMENT,
      stdio,
      reject: false,
    },
  );
  return { failed, output: `${stdout ?? ''}\n${stderr ?? ''}` };
}
