import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { AtlasError, messageOf } from '../../core/model/problems.ts';
import { type CachePlace, readCached, writeCached } from '../../system/cache.ts';
import { digestOf } from '../../system/digest.ts';
import { signatureOf, statOf } from '../../system/file-tree.ts';
import type { RawInstallation } from './raw-facts.ts';
import type { Message } from './worker.ts';
import type { WorkerPool } from './worker-pool.ts';

const RECORD = 'installation';
const INSTALLATION_SECONDS = 120;
const CONFIG = 'powershell.config.json';
const DECIDING_VARIABLE = /^(PS|POWERSHELL|DOTNET|LANG|LC_|XDG_|(HOME|USERPROFILE|PATH)$)/i;

export const engineOf = ({ home }: RawInstallation): string => join(home, 'System.Management.Automation.dll');

/** Changes with what a PowerShell's answer rests on. The date stands for what no file shows, such as Windows' registry. */
function keyOf(pwsh: string, installation: RawInstallation): string {
  const { home, userHelpFolder } = installation;
  const userConfig = join(process.env.XDG_CONFIG_HOME ?? join(homedir(), '.config'), 'powershell');
  const configs = [home, dirname(userHelpFolder), userConfig].map((folder) => join(folder, CONFIG));
  return digestOf([
    [pwsh, engineOf(installation), ...configs].map((file) => [file, signatureOf(statOf(file))]),
    Object.entries(process.env).filter(([name]) => DECIDING_VARIABLE.test(name)),
    new Date().toDateString(),
  ]);
}

/** What this PowerShell last said of itself, if that still holds. With it, an unchanged snapshot starts no PowerShell. */
export function recallInstallation(pwsh: string, cache: CachePlace): RawInstallation | undefined {
  const [key, installation] = readCached<[string, RawInstallation]>(cache, RECORD) ?? [];
  return installation && key === keyOf(pwsh, installation) ? installation : undefined;
}

export async function readInstallation(pool: WorkerPool, cache: CachePlace): Promise<RawInstallation> {
  const messages: Message[] = [];
  const onMessage = (message: Message): void => void messages.push(message);
  try {
    await pool.runScript('installation.ps1', { fields: [], seconds: INSTALLATION_SECONDS, onMessage });
  } catch (error) {
    if (error instanceof AtlasError) throw error;
    throw new AtlasError(`PowerShell could not describe itself: ${messageOf(error)} Try another with --pwsh.`);
  }
  const installation = messages.at(-1) as Message & RawInstallation;
  writeCached(cache, RECORD, [keyOf(pool.pwsh, installation), installation]);
  return installation;
}
