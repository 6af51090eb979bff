# Sends the syntax tree of each text, without the bodies of its functions. Nothing is run.
# Each field is a text that inert-text.ts has made safe to parse.
param([hashtable]$Channel, [string[]]$Fields)

# A predicate that accepts every node. A .NET delegate is much quicker to call than a script block.
$everyNode = [Delegate]::CreateDelegate([Func[Management.Automation.Language.Ast, bool]],
    [Management.Automation.Language.Ast], [type].GetMethod('IsInstanceOfType'))
# For each class of node, the property that is sent as the node's value.
$valueProperties = @{
    StringConstantExpressionAst = 'Value'; ConstantExpressionAst = 'Value'; VariableExpressionAst = 'VariablePath'
    CommandAst = 'InvocationOperator'; CommandParameterAst = 'ParameterName'; AssignmentStatementAst = 'Operator'
    BinaryExpressionAst = 'Operator'; UnaryExpressionAst = 'TokenKind'; NamedBlockAst = 'BlockKind'
    TypeExpressionAst = 'TypeName'; TypeConstraintAst = 'TypeName'; AttributeAst = 'TypeName'
    FunctionDefinitionAst = 'Name'; TypeDefinitionAst = 'Name'; PropertyMemberAst = 'Name'; FunctionMemberAst = 'Name'
}
$maxNodes = 200000

$errors = $null
foreach ($text in $Fields) {
    $tree = [Management.Automation.Language.Parser]::ParseInput($text, [ref]$null, [ref]$errors)
    # Each node adds five items: its class, the index of its parent, its start, its end and its value.
    # One flat list is the quickest to fill and to send.
    $nodes = [Collections.Generic.List[object]]::new()
    $indexes = [Collections.Generic.Dictionary[Management.Automation.Language.Ast, int]]::new()
    $queue = [Collections.Generic.Queue[Management.Automation.Language.Ast]]::new()
    $queue.Enqueue($tree)
    while ($queue.Count -and $indexes.Count -lt $maxNodes) {
        foreach ($node in $queue.Dequeue().FindAll($everyNode, $false)) {
            if ($indexes.ContainsKey($node)) { continue }
            $parent = $node.Parent
            while ($null -ne $parent -and -not $indexes.ContainsKey($parent)) { $parent = $parent.Parent }
            $kind = $node.GetType().Name
            $property = $valueProperties[$kind]
            $nodes.Add($kind)
            $nodes.Add($(if ($null -eq $parent) { -1 } else { $indexes[$parent] }))
            $nodes.Add($node.Extent.StartOffset)
            $nodes.Add($node.Extent.EndOffset)
            $nodes.Add($(if ($property) { [string]$node.$property } else { '' }))
            $indexes[$node] = $indexes.Count
            # FindAll does not enter script blocks or functions. Of a function, only the [Alias()] attributes are needed.
            if ($kind -eq 'ScriptBlockExpressionAst') { $queue.Enqueue($node.ScriptBlock) }
            elseif ($kind -eq 'FunctionDefinitionAst') {
                foreach ($attribute in $node.Body.ParamBlock.Attributes) {
                    if ($attribute.TypeName.Name -match '(^|\.)Alias(Attribute)?$') { $queue.Enqueue($attribute) }
                }
            }
        }
    }
    $errorRows = @(foreach ($parseError in $errors) {
        , ($parseError.ErrorId, $parseError.Extent.StartLineNumber, $parseError.Message)
    })
    $cutAtLine = if ($queue.Count) { $queue.Peek().Extent.StartLineNumber } else { 0 }
    Send-Message $Channel @{ type = 'outline'; nodes = $nodes; errors = $errorRows; cutAtLine = $cutAtLine }
}
