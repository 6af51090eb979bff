import { sameName } from '../../core/model/names.ts';
import { withoutComments } from '../../core/powershell/lexer.ts';
import { type ManifestTable, modulesAt, textsAt } from '../files/manifest.ts';
import { stemOf } from './repository-files.ts';

/** Modules that exist only on Windows, such as `ActiveDirectory`. */
const WINDOWS_MODULE =
  /^(ActiveDirectory|GroupPolicy|Hyper-V|CimCmdlets|Dism|DnsClient|DnsServer|DhcpServer|FailoverClusters|Net(Adapter|Security|TCPIP)|ScheduledTasks|ServerManager|SmbShare|Storage|WebAdministration|IISAdministration|BitsTransfer|Microsoft\.WSMan\.Management|Microsoft\.PowerShell\.(LocalAccounts|Diagnostics))$/i;
/** Code that runs only on Windows, such as `New-Object -ComObject` or `Get-Item HKLM:`. */
const WINDOWS_CODE =
  /System\.DirectoryServices(?!\.Protocols)|System\.Windows\.Forms|PresentationFramework|WindowsRuntime|-ComObject|\bHK(LM|CU):|\bGet-(WmiObject|CimInstance)\b/i;
/** From an unindented `function` to the next unindented `}`, or to the end of the code. */
const TOP_LEVEL_FUNCTION = /^(function|filter)\s[\s\S]*?(^\}|$(?![\s\S]))/gim;
const CROSS_PLATFORM_TAG = /^(linux|mac(os)?|cross-?platform)$/i;
const PLATFORM_CHECK = /\$Is(Linux|MacOS)\b/i;

/**
 * Why a module loads only on Windows, as a phrase to follow the module's name. Undefined if nothing suggests that.
 * `code` is the text of its .psm1, and `parts` are the files that its manifest names.
 */
export function windowsRequirementOf(
  file: string,
  manifest: ManifestTable,
  code: string,
  parts: string[],
): string | undefined {
  const editions = textsAt(manifest, 'CompatiblePSEditions');
  if (editions.length > 0 && !editions.some((edition) => sameName(edition, 'Core'))) {
    return 'is for Windows PowerShell, by its CompatiblePSEditions';
  }
  const tags = textsAt(manifest, 'PrivateData', 'PSData', 'Tags');
  if (tags.some((tag) => CROSS_PLATFORM_TAG.test(tag))) return undefined;
  const required = modulesAt(manifest, 'RequiredModules').find((name) => WINDOWS_MODULE.test(name));
  if (required) return `requires ${required}`;
  if (parts.some((part) => /\.cdxml$/i.test(part))) return 'has CIM commands';
  if (PLATFORM_CHECK.test(code)) return undefined;
  // Documenting a module only imports it, so the code inside its functions never runs.
  const codeRunAtImport = withoutComments(code).replace(TOP_LEVEL_FUNCTION, '');
  const windowsCode = WINDOWS_CODE.exec(codeRunAtImport)?.[0];
  if (windowsCode) return `uses ${windowsCode} in ${stemOf(file)}.psm1`;
  const windowsTag = tags.find((tag) => /^Windows\d*$/i.test(tag));
  return windowsTag && `has the tag ${windowsTag}, and none for Linux`;
}
