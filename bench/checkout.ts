import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { execa } from 'execa';
import { packageFile } from '../generator/system/package.ts';

export const BIN = 'lib/generator/cli/bin.js';

/** The installed checkout that `--against` names: a folder as it is, or a commit, which is installed into `folder`. */
export async function checkoutOf(commitOrFolder: string, folder: string): Promise<string> {
  // npm starts a script in the package's folder, and names the user's folder in INIT_CWD.
  const named = resolve(process.env.INIT_CWD ?? '', commitOrFolder);
  if (existsSync(join(named, 'package.json'))) {
    if (existsSync(join(named, BIN))) return named;
    throw new Error(`${named} is not installed. Run "npm ci" in it.`);
  }
  const revision = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${commitOrFolder}^{commit}`];
  const { stdout: commit, failed } = await execa('git', revision, { cwd: packageFile(), reject: false });
  if (failed) throw new Error(`--against ${commitOrFolder} is neither a commit nor the folder of a checkout.`);
  console.error(`Installing ${commitOrFolder}…`);
  await execa('git', ['clone', '--shared', '--no-checkout', packageFile(), folder]);
  await execa('git', ['checkout', '--detach', commit], { cwd: folder });
  await execa('npm', ['ci', '--prefer-offline', '--no-audit', '--no-fund'], { cwd: folder });
  return folder;
}
