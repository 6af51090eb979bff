# Each field names a type. Describes the types that ship with .NET or PowerShell, with the members that PowerShell adds.
param([hashtable]$Channel, [string[]]$Fields)

. "$PSScriptRoot/members.ps1"
$getTypeData = [Management.Automation.CmdletInfo]::new('Get-TypeData', [Microsoft.PowerShell.Commands.GetTypeDataCommand])
$getFormatData = [Management.Automation.CmdletInfo]::new('Get-FormatData', [Microsoft.PowerShell.Commands.GetFormatDataCommand])

$names = [Collections.Generic.HashSet[string]]::new()
$found = @(foreach ($name in $Fields) {
    $type = $name -as [type]
    if (-not $type -or $type.IsEnum -or -not $type.IsVisible -or -not (Test-Shipped $type.Assembly)) { continue }
    $facts = [hashtable](Read-Reflected $type)
    $facts.asked = $name
    $names.UnionWith([string[]](@($facts.name) + $facts.bases))
    $facts
})
$added = $views = @()
if ($found) {
    $added = foreach ($data in & $getTypeData -TypeName ([string[]]$names) -ErrorAction Ignore) { Read-TypeData $data }
    $views = foreach ($data in & $getFormatData -TypeName ([string[]]$names) -PowerShellVersion $PSVersionTable.PSVersion -ErrorAction Ignore) {
        $control = $data.FormatViewDefinition[0].Control
        $cells = @(if ($control.Rows) { $control.Rows[0].Columns } elseif ($control.Entries) { $control.Entries[0].Items })
        $columns = for ($at = 0; $at -lt $cells.Count; $at++) {
            $entry = $cells[$at].DisplayEntry
            $label = if ($control.Headers) { $control.Headers[$at].Label } else { $cells[$at].Label }
            @{ label = [string]$label; $(if ($entry.ValueType -eq 'Property') { 'property' } else { 'script' }) = [string]$entry.Value }
        }
        @{ names = [string[]]$data.TypeNames; columns = [hashtable[]]@($columns) }
    }
}
Send-Message $Channel @{ type = 'types'; reflected = [hashtable[]]$found; added = [hashtable[]]@($added); views = [hashtable[]]@($views) }
