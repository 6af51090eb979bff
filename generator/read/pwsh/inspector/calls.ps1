# Finds the calls of commands in code. Each field is one block of code, which is parsed and never run.
param([hashtable]$Channel, [string[]]$Fields)

# FindAll calls this test for every node, and a delegate is much quicker than a script block.
$isCommand = [Delegate]::CreateDelegate([Func[Management.Automation.Language.Ast, bool]],
    [Management.Automation.Language.CommandAst], [type].GetMethod('IsInstanceOfType'))

function Get-Constant($Expression) {
    if ($Expression -is [Management.Automation.Language.StringConstantExpressionAst]) { $Expression.Value }
    elseif ($Expression -is [Management.Automation.Language.ConstantExpressionAst]) { $Expression.Extent.Text }
    elseif ($Expression -is [Management.Automation.Language.ArrayLiteralAst]) { foreach ($item in $Expression.Elements) { Get-Constant $item } }
    elseif ($Expression -is [Management.Automation.Language.ParenExpressionAst]) { Get-Constant $Expression.Pipeline }
    elseif ($Expression -is [Management.Automation.Language.ArrayExpressionAst]) { foreach ($item in $Expression.SubExpression.Statements) { Get-Constant $item } }
    elseif ($Expression -is [Management.Automation.Language.PipelineAst]) { Get-Constant $Expression.GetPureExpression() }
}

function Test-Constant($Expression) {
    $items = if ($Expression -is [Management.Automation.Language.ArrayLiteralAst]) { $Expression.Elements } else { $Expression }
    foreach ($item in $items) { if ($item -isnot [Management.Automation.Language.ConstantExpressionAst]) { return $false } }
    $true
}

# One flat list is the quickest to fill and to send. calls.ts says what the first character of each item means.
$list = [Collections.Generic.List[string]]::new()
$errors = $null
for ($at = 0; $at -lt $Fields.Length; $at++) {
    $tree = [Management.Automation.Language.Parser]::ParseInput($Fields[$at], [ref]$null, [ref]$errors)
    if ($errors.Length) { continue }
    foreach ($command in $tree.FindAll($isCommand, $true)) {
        $name = $command.GetCommandName()
        if (-not $name) { continue }
        $list.Add("#$at $($command.Extent.StartLineNumber) $name")
        $elements = $command.CommandElements
        # The first element is the name.
        for ($index = 1; $index -lt $elements.Count; $index++) {
            $element = $elements[$index]
            if ($element -is [Management.Automation.Language.StringConstantExpressionAst]) { $list.Add('='); $list.Add("'" + $element.Value) }
            elseif ($element -is [Management.Automation.Language.CommandParameterAst]) {
                $list.Add('-' + $element.ParameterName)
                if (-not $element.Argument) { continue }
                $list.Add(':')
                foreach ($value in Get-Constant $element.Argument) { $list.Add("'$value") }
                if (-not (Test-Constant $element.Argument)) { $list.Add('?') }
            }
            elseif ($element -is [Management.Automation.Language.ConstantExpressionAst]) { $list.Add('='); $list.Add("'" + $element.Extent.Text) }
            elseif ($element.Splatted) { $list.Add('@') }
            else {
                $list.Add('=')
                foreach ($value in Get-Constant $element) { $list.Add("'$value") }
                if (-not (Test-Constant $element)) { $list.Add('?') }
            }
        }
        if ($command.Parent.PipelineElements.Count -gt 1) {
            $mark = '<'
            foreach ($stage in $command.Parent.PipelineElements) {
                if ([object]::ReferenceEquals($stage, $command)) { $mark = '>' }
                elseif ($stage -is [Management.Automation.Language.CommandAst]) { $list.Add($mark + $stage.GetCommandName()) }
                else { $list.Add($mark) }
            }
        }
        $isWholeStatement = $command.Parent.PipelineElements.Count -eq 1 -and $command.Parent.Parent -eq $tree.EndBlock
        if (-not $isWholeStatement -or $command.Redirections.Count) { $list.Add('?') }
    }
}
Send-Message $Channel @{ type = 'calls'; items = $list }
