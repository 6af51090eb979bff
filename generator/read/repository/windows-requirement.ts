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
const EDITION_CHECK = /\$(PSEdition|IsCoreCLR|PSVersionTable)\b/i;
/** `#Requires -PSEdition Desktop` or `#Requires -PSSnapin Shop`. */
const REQUIRES_DESKTOP = /^[ \t]*#Requires\b.*-(PSEdition\s+['"]?Desktop|PSSnapin)\b/im;
/** What PowerShell 7 lacks: snap-ins, and the `workflow` keyword. */
const DESKTOP_CODE = /\bAdd-PSSnapin\b|^workflow(?=[ \t]+[\w-]+\s*\{)/im;

/** Documenting a module only imports it, so the code inside its functions never runs. */
const codeRunAtImport = (code: string): string => withoutComments(code).replace(TOP_LEVEL_FUNCTION, '');

/** Why a module loads only in Windows PowerShell, as a phrase to follow the module's name. */
export function windowsPowerShellRequirementOf(
  file: string,
  manifest: ManifestTable,
  code: string,
): string | undefined {
  const editions = textsAt(manifest, 'CompatiblePSEditions');
  if (editions.some((edition) => sameName(edition, 'Core'))) return undefined;
  if (editions.length > 0) return 'is for Windows PowerShell, by its CompatiblePSEditions';
  if (REQUIRES_DESKTOP.test(code)) return `is for Windows PowerShell, by a #Requires in ${stemOf(file)}.psm1`;
  const desktopCode = EDITION_CHECK.test(code) ? undefined : DESKTOP_CODE.exec(codeRunAtImport(code))?.[0];
  return desktopCode && `uses ${desktopCode} in ${stemOf(file)}.psm1`;
}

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
  const needsOldEdition = windowsPowerShellRequirementOf(file, manifest, code);
  if (needsOldEdition) return needsOldEdition;
  const tags = textsAt(manifest, 'PrivateData', 'PSData', 'Tags');
  if (tags.some((tag) => CROSS_PLATFORM_TAG.test(tag))) return undefined;
  const required = modulesAt(manifest, 'RequiredModules').find((name) => WINDOWS_MODULE.test(name));
  if (required) return `requires ${required}`;
  if (parts.some((part) => /\.cdxml$/i.test(part))) return 'has CIM commands';
  if (PLATFORM_CHECK.test(code)) return undefined;
  const windowsCode = WINDOWS_CODE.exec(codeRunAtImport(code))?.[0];
  if (windowsCode) return `uses ${windowsCode} in ${stemOf(file)}.psm1`;
  const windowsTag = tags.find((tag) => /^Windows\d*$/i.test(tag));
  return windowsTag && `has the tag ${windowsTag}, and none for Linux`;
}
