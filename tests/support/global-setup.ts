import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { QUIET_ENVIRONMENT } from '../../generator/read/pwsh/launch.ts';
import { locatePwsh } from '../../generator/read/pwsh/locate.ts';
import { provideBrowser } from '../../tooling/find-browser.ts';

export default async function setup({ config }) {
  // The unit tests are given neither, so one that comes to need them fails.
  const programs = config.mode !== 'unit' && {
    ATLAS_TEST_PWSH: await locatePwsh(undefined, { notice: console.error }),
    ATLAS_TEST_BROWSER: await provideBrowser(),
  };
  await import('../../tooling/compile.ts');
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'atlas-tests-')));
  Object.assign(process.env, QUIET_ENVIRONMENT, programs, {
    ATLAS_TEST_FOLDER: folder,
    CMDLET_ATLAS_CACHE: join(folder, 'cache'),
    CMDLET_ATLAS_HOME: join(folder, 'user'),
    // The user's own language, modules, downloaded help and PowerShell settings would all change what is read.
    LC_ALL: 'C.UTF-8',
    XDG_DATA_HOME: join(folder, 'data'),
    XDG_CONFIG_HOME: join(folder, 'config'),
  });
  delete process.env.PSModulePath;
  delete process.env.FORCE_COLOR;
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
