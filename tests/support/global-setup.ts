import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { QUIET_ENVIRONMENT } from '../../generator/pwsh/launch.ts';
import { locatePwsh } from '../../generator/pwsh/locate.ts';
import { provideBrowser } from '../../tooling/find-browser.ts';
import { compileSiteIfStale } from '../../tooling/site-compiler.ts';

export default async function setup() {
  const pwsh = await locatePwsh(undefined, { notice: console.error });
  const browser = await provideBrowser();
  await compileSiteIfStale();
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'atlas-tests-')));
  Object.assign(process.env, QUIET_ENVIRONMENT, {
    ATLAS_TEST_PWSH: pwsh,
    ATLAS_TEST_BROWSER: browser,
    ATLAS_TEST_FOLDER: folder,
    CMDLET_ATLAS_CACHE: join(folder, 'cache'),
  });
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
