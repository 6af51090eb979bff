# Runs Update-Help for one module: its name or file, a culture, and a source folder or nothing.
param([hashtable]$Channel, [string[]]$Fields)

$module, $culture, $source = $Fields
$ProgressPreference = 'SilentlyContinue'
$arguments = @{ Module = $module; Force = $true; ErrorAction = 'Stop' }
if ($PSVersionTable.PSEdition -eq 'Core') { $arguments.Scope = 'CurrentUser' }
if ($source) { $arguments.LiteralPath = $source }

# Few modules have help in another language than English.
foreach ($language in $culture, 'en-US') {
    try { Update-Help @arguments -UICulture $language; return }
    catch {
        $failure = $_
        if ($language -eq 'en-US' -or $_.FullyQualifiedErrorId -notlike 'HelpCultureNotSupported*') { break }
    }
}
Send-Message $Channel @{ type = 'failure'; id = [string]$failure.FullyQualifiedErrorId; cause = [string]$failure.Exception.Message }
