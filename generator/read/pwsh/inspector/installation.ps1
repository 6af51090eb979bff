# Describes this PowerShell. Nothing is imported.
param([hashtable]$Channel, [string[]]$Fields)

. "$PSScriptRoot/signature.ps1"
. "$PSScriptRoot/attributes.ps1"

function Test-Common { [CmdletBinding()] param() }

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
    common         = @{ parameters = $common.parameters; types = $types.ToArray() }
}
