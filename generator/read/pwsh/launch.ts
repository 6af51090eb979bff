import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { packageFile } from '../../system/package.ts';

const INSPECTOR = 'generator/read/pwsh/inspector';

/** Turns off the telemetry and update checks of pwsh and dotnet, and keeps their output plain. */
export const QUIET_ENVIRONMENT = {
  POWERSHELL_TELEMETRY_OPTOUT: '1',
  POWERSHELL_UPDATECHECK: 'Off',
  POWERSHELL_DIAGNOSTICS_OPTOUT: '1',
  DOTNET_CLI_TELEMETRY_OPTOUT: '1',
  DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE: '1',
  DOTNET_NOLOGO: '1',
  DOTNET_GENERATE_ASPNET_CERTIFICATE: 'false',
  // A killed runtime would leave its diagnostics socket behind.
  DOTNET_EnableDiagnostics: '0',
  NO_COLOR: '1',
};

/**
 * A worker lives for seconds. By default .NET would spend most of them on recompiling hot code, and on write-protecting
 * that code, which is pointless in a process that runs any module anyway. These settings cut its CPU time by about half.
 * .NET reads their numbers as hexadecimal.
 */
export const SHORT_LIFE_ENVIRONMENT = {
  // PowerShell compiles a small method for each member that a script uses. Optimising them costs more than it saves.
  DOTNET_JITMinOpts: '1',
  DOTNET_TieredPGO: '0',
  DOTNET_TC_CallCountThreshold: '1000',
  DOTNET_TC_CallCountingDelayMs: '3E8',
  // Compiling ahead and spinning both use a second core, which another worker needs.
  DOTNET_MultiCoreJitMinNumCpus: 'FFFF',
  DOTNET_ThreadPool_UnfairSemaphoreSpinLimit: '0',
  DOTNET_EnableWriteXorExecute: '0',
  DOTNET_gcConcurrent: '0',
  DOTNET_GCgen0size: '1000000',
};

/** The arguments that make pwsh run one of the scripts in `inspector/`, with no profile and no prompts. */
export const scriptArguments = (script: string): string[] => [
  '-NoLogo',
  '-NoProfile',
  '-NonInteractive',
  ...(process.platform === 'win32' ? ['-ExecutionPolicy', 'Bypass'] : []),
  '-File',
  packageFile(INSPECTOR, script),
];

const isPowerShell7Folder = (folder: string): boolean =>
  /[\\/]PowerShell[\\/](\d[^\\/]*[\\/])?Modules[\\/]?$/i.test(folder) || existsSync(join(folder, '..', 'pwsh.dll'));

/**
 * Started from a PowerShell 7 prompt, Windows PowerShell would inherit PowerShell 7's module folders, and fail on
 * their modules. PowerShell 7 removes those folders when it starts powershell.exe itself, but not when Node does.
 */
export function environmentFor(program: string): Record<string, string | undefined> {
  // Windows ignores the case of these names, and Node passes on only one of two that differ in nothing else.
  const name = Object.keys(process.env).find((key) => /^PSModulePath$/i.test(key));
  if (!name || !/(^|[\\/])powershell(\.exe)?$/i.test(program)) return {};
  const folders = (process.env[name] ?? '').split(delimiter).filter((folder) => folder && !isPowerShell7Folder(folder));
  return { [name]: folders.join(delimiter) || undefined };
}

/** The error message for a program that failed to start as a worker, based on its output. */
export function startFailure(program: string, output: string): string {
  // PowerShell wraps its messages at any point, and translates all but the names in them.
  const withoutBreaks = output.replace(/[\s|]+/g, '');
  if (/ConstrainedLanguage|RestrictedLanguage|NoLanguage|languagemode/i.test(withoutBreaks)) {
    return `${program} runs scripts in constrained language mode, in which commands cannot be inspected. Have the scripts in ${packageFile(INSPECTOR)} allowed in AppLocker or App Control, or take the snapshot on another machine.`;
  }
  if (/about_Execution_Policies|LinkID=135170|AuthorizationManager/i.test(withoutBreaks)) {
    return `An execution policy keeps ${program} from running the scripts in ${packageFile(INSPECTOR)}, and one from Group Policy cannot be bypassed. See Get-ExecutionPolicy -List. Have it set to RemoteSigned, or take the snapshot on another machine.`;
  }
  const firstLine = output.trim().split(/\r?\n/)[0];
  return `${program} did not start as PowerShell${firstLine ? ` (${firstLine})` : ''}. Name a working one with --pwsh.`;
}
