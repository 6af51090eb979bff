# Reports one module, PowerShell's core commands, or a list of scripts. It reports facts, and decides nothing.
# The module may have replaced any command, so this and the files beside it call no cmdlet by its bare name.
param(
    [hashtable]$Channel,
    [ValidateSet('module', 'core', 'scripts')][string]$Kind,
    [string]$Name,
    # The commands, one on each line or * for all, whose own code must not run.
    [string]$UnsafeCommands,
    [string[]]$Targets,
    [string]$Folder,
    [object[]]$BuiltInAliases,
    [hashtable]$Import
)

Microsoft.PowerShell.Core\Set-StrictMode -Off
$ErrorActionPreference = 'Stop'
$PSDefaultParameterValues = @{}
$ExecutionContext.InvokeCommand.PostCommandLookupAction = $null
foreach ($part in 'channel', 'signature', 'attributes', 'definition', 'stand-in', 'command', 'module', 'built-in', 'members') { . "$PSScriptRoot/$part.ps1" }

$problems = [Collections.Generic.List[string]]::new()
$null = $ExecutionContext.SessionState.Path.SetLocation([WildcardPattern]::Escape($Folder))
$module = $null
if ($Kind -eq 'module') {
    $module = Select-ImportedModule $Import $Name
    $problems.AddRange($Import.Errors)
}
# Aliases and commands are listed first, because dynamic parameters may load further modules.
$aliases = @(Read-Alias $module $BuiltInAliases)
if ($Kind -eq 'core') { $aliases += @(Read-BuiltInFunctionAlias $BuiltInAliases) }
$commands = @(switch ($Kind) {
    'module' { Get-ExportedCommand $module }
    'core' { Get-CoreCommand; Get-BuiltInFunction }
    'scripts' { foreach ($path in $Targets) { Get-ScriptCommand $path } }
})

try {
    # A batch costs less than a message for each command, and still shows the generator that work goes on.
    $batch = [Collections.Generic.List[hashtable]]::new()
    foreach ($command in $commands) {
        $batch.Add((Read-Command $command.Info $command.Name))
        if ($batch.Count -lt 25) { continue }
        Send-Message $Channel @{ type = 'commands'; commands = $batch }
        $batch.Clear()
    }
    Send-Message $Channel @{ type = 'commands'; commands = $batch }
    Send-Message $Channel @{
        type     = 'module'
        manifest = [hashtable](Read-Manifest $module $Name)
        types    = $types
        brought  = [hashtable](Read-ModuleType $module ([type[]]$typeIndexes.Keys))
        aliases  = [hashtable[]]$aliases
        loaded   = @(foreach ($other in Microsoft.PowerShell.Core\Get-Module -All) { @{ name = $other.Name; base = "$($other.ModuleBase)"; path = "$($other.Path)"; proxy = $true -eq $other.PrivateData.ImplicitRemoting } })
        scripts  = [string[]]@(foreach ($lookup in $Import.Lookups) { if ($lookup.Command.CommandType -eq 'ExternalScript') { $lookup.Command.Path } })
        problems = $problems
        defined  = [string[]]@(foreach ($function in Get-VisibleFunction $module) { $function.Name })
    }
}
catch { throw "The inspector could not read $($script:currentName): $_" }
