import { accessSync, constants, existsSync, mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { execa } from 'execa';
import { AtlasError, type Reporter } from '../../core/model/problems.ts';
import { withLock } from '../../system/lock.ts';
import { userCacheFolder } from '../../system/machine.ts';
import { QUIET_ENVIRONMENT } from './launch.ts';

const INSTALLED_VERSION = '7.6.10';
const HOW_TO_INSTALL = 'Install PowerShell (https://aka.ms/install-powershell), or name it with --pwsh.';
const EXTENSION = process.platform === 'win32' ? '.exe' : '';

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

const withExtension = (path: string): string[] => (EXTENSION ? [path + EXTENSION, path] : [path]);

export function findOnPath(program: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.flatMap((folder) => withExtension(resolve(folder, program))).find(isProgram);
}

async function install(folder: string, reporter: Pick<Reporter, 'notice'>): Promise<void> {
  const dotnet = findOnPath('dotnet');
  if (!dotnet) throw new AtlasError(`There is no pwsh on PATH, and no dotnet to install it with. ${HOW_TO_INSTALL}`);
  reporter.notice(`There is no pwsh on PATH: installing PowerShell ${INSTALLED_VERSION} into ${folder}.`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  const command = ['tool', 'install', 'PowerShell', '--version', INSTALLED_VERSION, '--tool-path', folder];
  // Run from its own folder, where no project's global.json can ask for another SDK.
  const result = await execa(dotnet, command, { cwd: folder, env: QUIET_ENVIRONMENT, reject: false, stdin: 'ignore' });
  if (result.failed) {
    const cause = `${result.stderr}\n${result.stdout}`.trim().split('\n')[0];
    throw new AtlasError(`dotnet could not install PowerShell ${INSTALLED_VERSION}: ${cause} ${HOW_TO_INSTALL}`);
  }
}

/** The PowerShell that was asked for, else the one on PATH, else a private one that is installed on first use. */
export async function locatePwsh(wanted: string | undefined, reporter: Pick<Reporter, 'notice'>): Promise<string> {
  if (wanted !== undefined) {
    const found = /[\\/]/.test(wanted) ? withExtension(resolve(wanted)).find(isProgram) : findOnPath(wanted);
    if (!found)
      throw new AtlasError(`--pwsh ${wanted} is not a program. Give the path of pwsh, or leave the flag out.`);
    return found;
  }
  const onPath = findOnPath('pwsh');
  if (onPath) return onPath;

  const folder = join(userCacheFolder(), `powershell-${INSTALLED_VERSION}`);
  const program = join(folder, `pwsh${EXTENSION}`);
  const complete = join(folder, '.installed');
  const ready = (): boolean => existsSync(complete) && isProgram(program);
  if (!ready()) {
    mkdirSync(userCacheFolder(), { recursive: true });
    await withLock(`${folder}.lock`, async () => {
      if (ready()) return;
      await install(folder, reporter);
      writeFileSync(complete, '');
    });
  }
  return program;
}
