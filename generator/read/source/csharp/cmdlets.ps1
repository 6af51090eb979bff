# Describes the cmdlets of C# projects. The one field is the JSON of a Request (reader/Projects.cs).
# Only the classes in reader/ are compiled to code. The projects are parsed and bound, and never emitted.
param([hashtable]$Channel, [string[]]$Fields)

foreach ($part in 'signature', 'attributes', 'stand-in', 'command') { . "$PSScriptRoot/../../pwsh/inspector/$part.ps1" }

$references = [IO.Directory]::GetFiles("$PSHOME/ref", '*.dll') + [IO.Directory]::GetFiles($PSHOME, 'Microsoft.CodeAnalysis*.dll') + [psobject].Assembly.Location
$readerFiles = [IO.Directory]::GetFiles("$PSScriptRoot/reader", '*.cs')
Add-Type -LiteralPath $readerFiles -ReferencedAssemblies $references -CompilerOptions '-nowarn:1701,1702'
Send-Message $Channel @{ type = 'progress' }

# An attribute of the project's own is never created. A placeholder holds what the source says about it.
$readRealAttribute = ${function:Read-Attribute}
function Read-Attribute($Attribute) {
    if ($Attribute -is [CmdletAtlas.PlaceholderAttribute]) { $Attribute.Facts } else { & $readRealAttribute $Attribute }
}

$reader = [CmdletAtlas.CmdletReader]::new($Fields[0], $announcing, { Send-Message $Channel @{ type = 'progress' } })
$UnsafeCommands = ''
foreach ($cmdlet in $reader.FindCmdlets()) {
    $facts = @{}
    if (-not $reader.LocatesOnly) {
        $standIn = $reader.StandInOf($cmdlet)
        if (-not $standIn) { continue }
        $facts = [hashtable](Read-Command $standIn $cmdlet.Name)
    }
    $reader.Complete($cmdlet, $facts)
    Send-Message $Channel @{ type = 'command'; command = $facts }
}

foreach ($pair in $typeIndexes.GetEnumerator()) { $reader.CompleteType($pair.Key, $types[$pair.Value]) }
Send-Message $Channel @{
    type      = 'end'
    types     = $types
    reflected = $reader.DescribeOwnTypes([type[]]$typeIndexes.Keys)
    comments  = $reader.Comments
    gaps      = $reader.Gaps
    aliases   = @(foreach ($alias in $ExecutionContext.InvokeCommand.GetCommands('*', 'Alias', $true)) {
        @{ name = $alias.Name; definition = $alias.Definition; origin = 'builtIn' }
    })
}
