# Finds classes, enums, and objects with a PSTypeName. Each field is the text of one file, which is parsed and never run.
param([hashtable]$Channel, [string[]]$Fields)

function Find-Node($Tree, [type]$Kind) {
    $isOfKind = [Delegate]::CreateDelegate([Func[Management.Automation.Language.Ast, bool]], $Kind, [type].GetMethod('IsInstanceOfType'))
    $Tree.FindAll($isOfKind, $true)
}

function Get-WrittenValue($Expression) {
    if ($Expression -is [Management.Automation.Language.StringConstantExpressionAst]) { $Expression.Value } else { $Expression.Extent.Text }
}

function Read-WrittenAttribute($Attribute) {
    $named = @{}
    foreach ($argument in $Attribute.NamedArguments) {
        $named[$argument.ArgumentName.ToLowerInvariant()] = [string]$(if ($argument.ExpressionOmitted) { '$true' } else { Get-WrittenValue $argument.Argument })
    }
    @{ name = $Attribute.TypeName.FullName; named = $named; values = [string[]]@(foreach ($argument in $Attribute.PositionalArguments) { Get-WrittenValue $argument }) }
}

function Read-Member($Member) {
    $facts = @{ name = $Member.Name; span = $Member.Extent.StartOffset, $Member.Extent.EndOffset; static = $Member.IsStatic; hidden = $Member.IsHidden }
    $facts.attributes = [hashtable[]]@(foreach ($attribute in $Member.Attributes) { Read-WrittenAttribute $attribute })
    if ($Member -is [Management.Automation.Language.PropertyMemberAst]) {
        $facts.kind = 'property'
        $facts.type = "$($Member.PropertyType.TypeName.FullName)"
        $facts.value = "$($Member.InitialValue.Extent.Text)"
        return $facts
    }
    $facts.kind = if ($Member.IsConstructor) { 'constructor' } else { 'method' }
    $facts.type = "$($Member.ReturnType.TypeName.FullName)"
    $facts.body = $Member.Body.Extent.StartOffset
    $facts.parameters = @(foreach ($parameter in $Member.Parameters) {
        $type = foreach ($attribute in $parameter.Attributes) { if ($attribute -is [Management.Automation.Language.TypeConstraintAst]) { $attribute.TypeName.FullName } }
        , ($parameter.Name.VariablePath.UserPath, "$type")
    })
    $facts
}

function Read-Literal($Table) {
    $name = $null
    $properties = @(foreach ($pair in $Table.KeyValuePairs) {
        if ($pair.Item1 -isnot [Management.Automation.Language.StringConstantExpressionAst]) { continue }
        $value = if ($pair.Item2 -is [Management.Automation.Language.PipelineAst]) { $pair.Item2.GetPureExpression() }
        if ($pair.Item1.Value -eq 'PSTypeName') {
            if ($value -is [Management.Automation.Language.StringConstantExpressionAst]) { $name = $value.Value }
            continue
        }
        $type = if ($value -is [Management.Automation.Language.ConvertExpressionAst]) { $value.Type.TypeName.FullName }
        elseif ($value -is [Management.Automation.Language.ConstantExpressionAst] -or $value -is [Management.Automation.Language.ExpandableStringExpressionAst]) {
            [Microsoft.PowerShell.ToStringCodeMethods]::Type($value.StaticType)
        }
        @{ name = $pair.Item1.Value; type = "$type"; span = $pair.Item1.Extent.StartOffset, $pair.Item2.Extent.EndOffset }
    })
    if ($name) { @{ name = $name; line = $Table.Extent.StartLineNumber; start = $Table.Extent.StartOffset; properties = [hashtable[]]$properties } }
}

foreach ($code in $Fields) {
    $tree = [Management.Automation.Language.Parser]::ParseInput($code, [ref]$null, [ref]$null)
    $classes = foreach ($class in Find-Node $tree ([Management.Automation.Language.TypeDefinitionAst])) {
        $siblings = $class.Parent.Statements
        $place = if ($siblings) { $siblings.IndexOf($class) } else { -1 }
        @{
            name       = $class.Name
            isEnum     = $class.IsEnum
            line       = $class.Extent.StartLineNumber
            after      = [int]$(if ($place -gt 0) { $siblings[$place - 1].Extent.EndOffset } else { 0 })
            span       = $class.Extent.StartOffset, $class.Extent.EndOffset
            bases      = [string[]]@(foreach ($base in $class.BaseTypes) { $base.TypeName.FullName })
            attributes = [hashtable[]]@(foreach ($attribute in $class.Attributes) { Read-WrittenAttribute $attribute })
            members    = [hashtable[]]@(foreach ($member in $class.Members) { Read-Member $member })
        }
    }
    $literals = if ($code -match 'PSTypeName') { foreach ($table in Find-Node $tree ([Management.Automation.Language.HashtableAst])) { Read-Literal $table } }
    Send-Message $Channel @{ type = 'declared'; classes = [hashtable[]]@($classes); literals = [hashtable[]]@($literals) }
}
