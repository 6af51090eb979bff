# Finds the calls of some commands in examples. The code is parsed, and never run.
# Fields come in pairs: the names of a command with | around each, and the code of one of its examples.
param([hashtable]$Channel, [string[]]$Fields)

# A script block as the test would run for every node of every example.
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

# One flat list is the quickest to fill and to send. example-parser.ts says what each first character means.
$calls = [Collections.Generic.List[string]]::new()
$errors = $null
for ($at = 0; $at -lt $Fields.Length; $at += 2) {
    $tree = [Management.Automation.Language.Parser]::ParseInput($Fields[$at + 1], [ref]$null, [ref]$errors)
    if ($errors.Length) { continue }
    foreach ($command in $tree.FindAll($isCommand, $true)) {
        $name = $command.GetCommandName()
        if (-not $name) { continue }
        if ($name.EndsWith('.ps1', [StringComparison]::OrdinalIgnoreCase)) { $name = $name -replace '^.*[\\/]' }
        if ($Fields[$at].IndexOf("|$name|", [StringComparison]::OrdinalIgnoreCase) -lt 0) { continue }
        $calls.Add("#$($at / 2) $($command.Extent.StartLineNumber)")
        foreach ($element in $command.CommandElements) {
            if ($element -is [Management.Automation.Language.StringConstantExpressionAst]) { $calls.Add('='); $calls.Add("'" + $element.Value) }
            elseif ($element -is [Management.Automation.Language.CommandParameterAst]) {
                $calls.Add('-' + $element.ParameterName)
                if (-not $element.Argument) { continue }
                $calls.Add(':')
                foreach ($value in Get-Constant $element.Argument) { $calls.Add("'$value") }
                if (-not (Test-Constant $element.Argument)) { $calls.Add('?') }
            }
            elseif ($element -is [Management.Automation.Language.ConstantExpressionAst]) { $calls.Add('='); $calls.Add("'" + $element.Extent.Text) }
            elseif ($element.Splatted) { $calls.Add('@') }
            else {
                $calls.Add('=')
                foreach ($value in Get-Constant $element) { $calls.Add("'$value") }
                if (-not (Test-Constant $element)) { $calls.Add('?') }
            }
        }
        if ($command.Parent.PipelineElements.Count -gt 1) {
            $mark = '<'
            foreach ($stage in $command.Parent.PipelineElements) {
                if ([object]::ReferenceEquals($stage, $command)) { $mark = '>' }
                elseif ($stage -is [Management.Automation.Language.CommandAst]) { $calls.Add($mark + $stage.GetCommandName()) }
                else { $calls.Add($mark) }
            }
        }
        if ($command.Parent.PipelineElements.Count -ne 1 -or $command.Parent.Parent -ne $tree.EndBlock -or $command.Redirections.Count) { $calls.Add('?') }
    }
}
Send-Message $Channel @{ type = 'calls'; words = $calls }
