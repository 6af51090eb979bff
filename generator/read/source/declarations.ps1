# Describes functions and scripts by their declarations. Nothing of theirs is run.
# The first field has the names of the types that the source declares, one on each line. Then come three for each file:
# its inert text, the namespaces that it uses, and the offsets at which the wanted functions start (-1: the script).
param([hashtable]$Channel, [string[]]$Fields)

foreach ($part in 'signature', 'attributes', 'definition', 'command') { . "$PSScriptRoot/../pwsh/inspector/$part.ps1" }
. "$PSScriptRoot/safe-declaration.ps1"

function Get-Finder([type]$Type) {
    [Delegate]::CreateDelegate([Func[Management.Automation.Language.Ast, bool]], $Type, [type].GetMethod('IsInstanceOfType'))
}

function Read-Declared($Ast) {
    $facts = $null
    $problem = $null
    foreach ($strictly in $false, $true) {
        try {
            $command = New-StandIn (Get-SafeDeclaration $Ast -Strictly:$strictly)
            $facts = [hashtable](Read-Signature $command)
            Add-CommandAttribute $facts $command
            break
        }
        catch {
            $facts = $null
            if (-not $problem) { $problem = $_.Exception.GetBaseException().Message }
        }
    }
    if ($facts) { Restore-LeftOut $facts } else { $facts = @{ advanced = $false; sets = @(); parameters = @(); outputs = @() } }
    $facts.attributes = [hashtable[]]@(foreach ($attribute in @($facts.attributes) + $script:ownAttributes) { if ($attribute) { $attribute } })
    if ($Ast.ScriptRequirements) { $facts.requires = [hashtable](Read-ScriptRequirement $Ast.ScriptRequirements) }
    if ($problem) { $facts.problem = [string]$problem }
    $facts.kind = if ($Ast.IsFilter) { 'Filter' } elseif ($Ast.Parent) { 'Function' } else { 'ExternalScript' }
    $facts.dynamic = $null -ne $Ast.DynamicParamBlock -or $null -ne $Ast.Body.DynamicParamBlock
    $facts.definition = [hashtable](Read-Definition $Ast)
    $facts
}

$declaredTypes = @{}
foreach ($name in $Fields[0].Split("`n")) { $declaredTypes[$name] = $name }
$finders = (Get-Finder ([Management.Automation.Language.FunctionDefinitionAst])), (Get-Finder ([Management.Automation.Language.ScriptBlockAst]))
$rewrittenByUsings = @{}

for ($at = 1; $at -lt $Fields.Length; $at += 3) {
    $tree = [Management.Automation.Language.Parser]::ParseInput($Fields[$at], [ref]$null, [ref]$null)
    # The generator has the text already.
    $sourceIndexes.Clear()
    $sourceIndexes[$tree] = 0
    $usings = $Fields[$at + 1]
    $script:prefixes = @('') + @(foreach ($namespace in $usings.Split(' ')) { if ($namespace -match '^[\w.]+$') { "$namespace." } })
    if (-not $rewrittenByUsings[$usings]) { $rewrittenByUsings[$usings] = [hashtable]::new() }
    $script:rewritten = $rewrittenByUsings[$usings]

    $found = @{ -1 = $tree }
    foreach ($start in [int[]]$Fields[$at + 2].Split(' ')) {
        foreach ($finder in $finders) {
            if ($found[$start]) { break }
            foreach ($node in $tree.FindAll($finder, $true)) {
                if ($node.Parent -and -not $found[$node.Extent.StartOffset]) { $found[$node.Extent.StartOffset] = $node }
            }
        }
        Send-Message $Channel @{ type = 'command'; command = [hashtable](Read-Declared $found[$start]) }
    }
}
$aliases = @(foreach ($alias in $ExecutionContext.InvokeCommand.GetCommands('*', 'Alias', $true)) {
    @{ name = $alias.Name; definition = $alias.Definition; origin = 'builtIn' }
})
Send-Message $Channel @{ type = 'end'; types = $types; aliases = $aliases; marker = $marker }
