# What a person at a prompt would learn of a module. It shares nothing with the inspector.
param([string]$Module)

if ($Module -ne 'Microsoft.PowerShell.Core') { $Module = (Import-Module $Module -PassThru -DisableNameChecking)[-1].Name }
$commands = Get-Command -Module $Module -CommandType Cmdlet, Function, Filter -ListImported -All
if ($Module -ne 'Microsoft.PowerShell.Core') { $commands = $commands.Where{ (Get-Module $Module).ExportedCommands.ContainsKey($_.Name) } }
else { $commands += (Get-ChildItem function:).Where{ -not $_.Module -and $_.Name -notlike '?:' } }
$facts = foreach ($command in $commands) {
    $common = if ($command.Parameters.ContainsKey('PipelineVariable')) { [Management.Automation.Cmdlet]::CommonParameters }
    @{
        name = $command.Name
        kind = "$($command.CommandType)".ToLower()
        sets = @(foreach ($set in $command.ParameterSets) {
            @{
                name       = $set.Name
                default    = $set.IsDefault
                syntax     = "$($command.Name) $set".Trim()
                parameters = @(foreach ($parameter in $set.Parameters.Where{ $_.Name -notin $common }) {
                    @{
                        name               = $parameter.Name
                        aliases            = @($parameter.Aliases)
                        dynamic            = $parameter.IsDynamic
                        mandatory          = $parameter.IsMandatory
                        position           = if ($parameter.Position -ge 0) { $parameter.Position } else { 'named' }
                        byValue            = $parameter.ValueFromPipeline
                        byPropertyName     = $parameter.ValueFromPipelineByPropertyName
                        remainingArguments = $parameter.ValueFromRemainingArguments
                    }
                })
            }
        })
    }
}
Microsoft.PowerShell.Utility\ConvertTo-Json @($facts) -Depth 8 -Compress -EscapeHandling EscapeNonAscii
