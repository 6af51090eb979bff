# The syntax trees of some texts, without the bodies of functions. Nothing is run.
# Each field is a text that inert-text.ts has made safe to parse.
param([hashtable]$Channel, [string[]]$Fields)

$everyNode = [Delegate]::CreateDelegate([Func[Management.Automation.Language.Ast, bool]],
    [Management.Automation.Language.Ast], [type].GetMethod('IsInstanceOfType'))
$telling = @{
    StringConstantExpressionAst = 'Value'; ConstantExpressionAst = 'Value'; VariableExpressionAst = 'VariablePath'
    CommandAst = 'InvocationOperator'; CommandParameterAst = 'ParameterName'; AssignmentStatementAst = 'Operator'
    BinaryExpressionAst = 'Operator'; UnaryExpressionAst = 'TokenKind'; NamedBlockAst = 'BlockKind'
    TypeExpressionAst = 'TypeName'; TypeConstraintAst = 'TypeName'; AttributeAst = 'TypeName'
    FunctionDefinitionAst = 'Name'; TypeDefinitionAst = 'Name'; PropertyMemberAst = 'Name'; FunctionMemberAst = 'Name'
}
$mostNodes = 200000

$errors = $null
foreach ($text in $Fields) {
    $tree = [Management.Automation.Language.Parser]::ParseInput($text, [ref]$null, [ref]$errors)
    # Five items for each node, in one flat list, which is the quickest to fill and to send.
    $nodes = [Collections.Generic.List[object]]::new()
    $numbers = [Collections.Generic.Dictionary[Management.Automation.Language.Ast, int]]::new()
    $waiting = [Collections.Generic.Queue[Management.Automation.Language.Ast]]::new()
    $waiting.Enqueue($tree)
    while ($waiting.Count -and $numbers.Count -lt $mostNodes) {
        foreach ($node in $waiting.Dequeue().FindAll($everyNode, $false)) {
            if ($numbers.ContainsKey($node)) { continue }
            $parent = $node.Parent
            while ($null -ne $parent -and -not $numbers.ContainsKey($parent)) { $parent = $parent.Parent }
            $kind = $node.GetType().Name
            $property = $telling[$kind]
            $nodes.Add($kind)
            $nodes.Add($(if ($null -eq $parent) { -1 } else { $numbers[$parent] }))
            $nodes.Add($node.Extent.StartOffset)
            $nodes.Add($node.Extent.EndOffset)
            $nodes.Add($(if ($property) { [string]$node.$property } else { '' }))
            $numbers[$node] = $numbers.Count
            if ($kind -eq 'ScriptBlockExpressionAst') { $waiting.Enqueue($node.ScriptBlock) }
            elseif ($kind -eq 'FunctionDefinitionAst') {
                foreach ($attribute in $node.Body.ParamBlock.Attributes) {
                    if ($attribute.TypeName.Name -match '(^|\.)Alias(Attribute)?$') { $waiting.Enqueue($attribute) }
                }
            }
        }
    }
    $faults = @(foreach ($fault in $errors) { , ($fault.ErrorId, $fault.Extent.StartLineNumber, $fault.Message) })
    Send-Message $Channel @{ type = 'outline'; nodes = $nodes; faults = $faults }
}
