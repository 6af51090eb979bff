# Where a function or script stands in its source, so that the generator can read its comments and defaults.
# Ast.GetHelpContent() would parse the whole file again for each command, and drop help for one bad keyword.

$sourceIndexes = [Collections.Generic.Dictionary[Management.Automation.Language.Ast, int]]::new()

function Get-StartOfGapBefore($Function) {
    $block = $Function.Parent
    $place = if ($block.Statements) { $block.Statements.IndexOf($Function) } else { -1 }
    if ($place -gt 0) { return $block.Statements[$place - 1].Extent.EndOffset }
    if (-not $block.Unnamed) { return $block.Extent.StartOffset }
    $outer = $block.Parent
    if ($outer.ParamBlock) { return $outer.ParamBlock.Extent.EndOffset }
    if ($outer.UsingStatements) { return $outer.UsingStatements[$outer.UsingStatements.Count - 1].Extent.EndOffset }
    if ($outer.Parent) { $outer.Extent.StartOffset } else { 0 }
}

function Read-Definition($Ast) {
    # PowerShell assembles the function of a DSC configuration from pieces of several texts.
    $configuration = $Ast.Parent.Parent.Parent.Parent.Parent -as [Management.Automation.Language.ConfigurationDefinitionAst]
    if ($configuration) { $Ast = $configuration.Body.ScriptBlock }
    $root = $Ast
    while ($null -ne $root.Parent) { $root = $root.Parent }
    $source = $sourceIndexes[$root]
    if ($null -eq $source) {
        $source = $sourceIndexes[$root] = $sourceIndexes.Count
        Send-Message $Channel @{ type = 'source'; file = $root.Extent.File; text = $root.Extent.StartScriptPosition.GetFullScript() }
    }

    $facts = @{ source = $source; line = $Ast.Extent.StartLineNumber }
    if ($configuration) { $facts.before = [int](Get-StartOfGapBefore $configuration), $configuration.Extent.StartOffset }
    $body = $Ast
    $declared = $null
    if ($Ast -is [Management.Automation.Language.FunctionDefinitionAst]) {
        $body = $Ast.Body
        $declared = $Ast.Parameters
        $facts.name = $Ast.Name
        $facts.before = [int](Get-StartOfGapBefore $Ast), $Ast.Extent.StartOffset
        $facts.parametersStart = $Ast.Extent.StartOffset
    }
    $start = $body.Extent.StartOffset
    $end = $body.Extent.EndOffset
    if ($null -eq $body.Parent) { $start = 0; $end = $root.Extent.StartScriptPosition.GetFullScript().Length }

    $first = $end
    $last = $start
    $paramBlock = $body.ParamBlock
    if ($null -ne $paramBlock) {
        $declared = $paramBlock.Parameters
        $first = $paramBlock.Extent.StartOffset
        if ($paramBlock.Attributes.Count) { $first = $paramBlock.Attributes[0].Extent.StartOffset }
        $facts.parametersStart = $first
        $last = $paramBlock.Extent.EndOffset
    }
    foreach ($block in $body.DynamicParamBlock, $body.BeginBlock, $body.ProcessBlock, $body.EndBlock, $body.CleanBlock) {
        if ($null -eq $block) { continue }
        $opening = $closing = $block
        if ($block.Unnamed) {
            if (-not $block.Statements.Count) { continue }
            $opening = $block.Statements[0]
            $closing = $block.Statements[$block.Statements.Count - 1]
        }
        if ($opening.Extent.StartOffset -lt $first) {
            $first = $opening.Extent.StartOffset
            $facts.startsWithFunction = $opening -is [Management.Automation.Language.FunctionDefinitionAst]
        }
        if ($closing.Extent.EndOffset -gt $last) { $last = $closing.Extent.EndOffset }
    }
    $facts.head = $start, $first
    $facts.tail = $last, $end
    $facts.parameters = @(foreach ($parameter in $declared) {
        $extent = $parameter.Extent
        , ($parameter.Name.VariablePath.UserPath, $extent.StartOffset, $extent.EndOffset, $parameter.DefaultValue.Extent.Text)
    })
    $facts
}
