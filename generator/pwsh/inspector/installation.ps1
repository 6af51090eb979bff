# Describes this PowerShell and lists the modules that match the patterns in $Fields. Nothing is imported.
param([hashtable]$Channel, [string[]]$Fields)

. "$PSScriptRoot/signature.ps1"
. "$PSScriptRoot/attributes.ps1"

function Test-Common { [CmdletBinding()] param() }

$available = if ($Fields) { Get-Module -ListAvailable -Name $Fields -ErrorAction Ignore -WarningAction Ignore }
$common = Read-Signature $ExecutionContext.InvokeCommand.GetCommand('Test-Common', 'Function') -WithCommon
# PowerShell keeps the user's help beside the user's modules, and has no public name for the place.
$userModules = [Management.Automation.ModuleIntrinsics].GetMethod('GetPersonalModulePath', [Reflection.BindingFlags]'Static, NonPublic, Public')
$userHelp = ''
if ($userModules -and $PSVersionTable.PSEdition -eq 'Core') {
    $userHelp = [IO.Path]::Combine([IO.Path]::GetDirectoryName($userModules.Invoke($null, $null)), 'Help')
}

Send-Message $Channel @{
    type           = 'installation'
    version        = "$($PSVersionTable.PSVersion)"
    edition        = "$($PSVersionTable.PSEdition)"
    platform       = [string]$(if ($IsLinux) { 'Linux' } elseif ($IsMacOS) { 'macOS' } else { 'Windows' })
    home           = $PSHOME
    userHelpFolder = $userHelp
    culture        = [cultureinfo]::CurrentUICulture.Name
    modulePath     = "$env:PSModulePath".Split([IO.Path]::PathSeparator)
    modules        = @(foreach ($module in $available) { @{ name = $module.Name; version = "$($module.Version)"; path = $module.Path } })
    common         = @{ parameters = $common.parameters; types = $types.ToArray() }
}
