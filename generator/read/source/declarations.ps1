# Describes functions and scripts by their declarations. None of their code is run.
# The first field has the names of the types that the source declares, one on each line.
# Three fields follow for each file: its text as inert-text.ts made it safe, the namespaces that it uses, and the
# offsets at which the wanted functions start. The offset -1 stands for the script itself.
param([hashtable]$Channel, [string[]]$Fields)

foreach ($part in 'signature', 'attributes', 'definition', 'command') { . "$PSScriptRoot/../pwsh/inspector/$part.ps1" }
. "$PSScriptRoot/safe-declaration.ps1"

# A predicate for FindAll that accepts the nodes of one class.
function New-NodePredicate([type]$Type) {
    [Delegate]::CreateDelegate([Func[Management.Automation.Language.Ast, bool]], $Type, [type].GetMethod('IsInstanceOfType'))
}

function Read-Declaration($Ast) {
    $facts = $null
    $problem = $null
    # If PowerShell refuses the declaration, the second attempt leaves out the attributes that are to blame.
    foreach ($skipInvalid in $false, $true) {
        try {
            $command = New-StandIn (Get-SafeDeclaration $Ast -SkipInvalidAttributes:$skipInvalid)
            $facts = [hashtable](Read-Signature $command)
            Add-CommandAttribute $facts $command
            break
        }
        catch {
            $facts = $null
            if (-not $problem) { $problem = $_.Exception.GetBaseException().Message }
        }
    }
    if ($facts) { Restore-Placeholder $facts }
    else { $facts = @{ advanced = $false; sets = @(); parameters = @(); outputs = @() } }
    $facts.attributes = [hashtable[]]@(foreach ($attribute in @($facts.attributes) + $script:customCommandAttributes) { if ($attribute) { $attribute } })
    if ($Ast.ScriptRequirements) { $facts.requires = [hashtable](Read-ScriptRequirement $Ast.ScriptRequirements) }
    if ($problem) { $facts.problem = [string]$problem }
    $facts.kind = if ($Ast.IsFilter) { 'Filter' } elseif ($Ast.Parent) { 'Function' } else { 'ExternalScript' }
    $facts.dynamic = $null -ne $Ast.DynamicParamBlock -or $null -ne $Ast.Body.DynamicParamBlock
    $facts.definition = [hashtable](Read-Definition $Ast)
    $facts
}

$declaredTypes = @{}
foreach ($name in $Fields[0].Split("`n")) { $declaredTypes[$name] = $name }
# A function is defined by the `function` keyword, or by a script block as in `${function:Name} = { }`.
$predicates = (New-NodePredicate ([Management.Automation.Language.FunctionDefinitionAst])), (New-NodePredicate ([Management.Automation.Language.ScriptBlockAst]))
# The safe text of each attribute is cached. It depends on the namespaces, so each list of namespaces has its own cache.
$attributeCaches = @{}

for ($index = 1; $index -lt $Fields.Length; $index += 3) {
    $tree = [Management.Automation.Language.Parser]::ParseInput($Fields[$index], [ref]$null, [ref]$null)
    # Mark the text as sent, so that Read-Definition does not send it back to the generator.
    $sourceIndexes.Clear()
    $sourceIndexes[$tree] = 0
    $namespaces = $Fields[$index + 1]
    $script:namespacePrefixes = @('') + @(foreach ($namespace in $namespaces.Split(' ')) { if ($namespace -match '^[\w.]+$') { "$namespace." } })
    if (-not $attributeCaches[$namespaces]) { $attributeCaches[$namespaces] = [hashtable]::new() }
    $script:attributeCache = $attributeCaches[$namespaces]

    $nodesByOffset = @{ -1 = $tree }
    foreach ($start in [int[]]$Fields[$index + 2].Split(' ')) {
        foreach ($predicate in $predicates) {
            if ($nodesByOffset[$start]) { break }
            foreach ($node in $tree.FindAll($predicate, $true)) {
                if ($node.Parent -and -not $nodesByOffset[$node.Extent.StartOffset]) { $nodesByOffset[$node.Extent.StartOffset] = $node }
            }
        }
        Send-Message $Channel @{ type = 'command'; command = [hashtable](Read-Declaration $nodesByOffset[$start]) }
    }
}
$aliases = @(foreach ($alias in $ExecutionContext.InvokeCommand.GetCommands('*', 'Alias', $true)) {
    @{ name = $alias.Name; definition = $alias.Definition; origin = 'builtIn' }
})
Send-Message $Channel @{ type = 'end'; types = $types; aliases = $aliases; marker = $marker }
