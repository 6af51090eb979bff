import { packageFile } from '../../system/package.ts';

/** Keeps pwsh and dotnet from calling home, and their output plain. */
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
 * A worker lives for seconds, most of which .NET would spend on compiling code again for a long life, and on remapping
 * that code to guard a process that runs any module's code anyway. These settings cut its CPU time by about half.
 * .NET reads their numbers as hexadecimal.
 */
export const SHORT_LIFE_ENVIRONMENT = {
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
  packageFile('generator/read/pwsh/inspector', script),
];
