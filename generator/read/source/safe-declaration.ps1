# Writes a declaration again from its syntax tree, so that it holds nothing but constants, and types and attributes that
# came with PowerShell. Compiling and describing that runs none of the module's code. What is left out is noted instead.

$marker = 'left out of the declaration: '
$leftOut = [Collections.Generic.List[hashtable]]::new()
$resolved = @{}

function Get-OriginalText([string]$Text) { $Text -creplace '(?<=(?i:usin|confi))\u01E5', 'g' -creplace '(?<=(?i:usin|confi))\u01E4', 'G' }

function Get-Quoted([string]$Text) {
    "'" + [Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent((Get-OriginalText $Text)) + "'"
}

# Never by an assembly's name, which would load it.
function Find-Type([string]$Name) {
    $Name = Get-OriginalText $Name
    if ($declaredTypes.ContainsKey($Name) -or $Name -notmatch '^[\w.+]+(`\d+)?$') { return }
    foreach ($prefix in $script:prefixes) {
        $full = $prefix + $Name
        if (-not $resolved.ContainsKey($full)) { $resolved[$full] = $full -as [type] }
        if ($resolved[$full]) { return $resolved[$full] }
    }
}

# The name of a type that this process has, in a form that needs no `using`.
function Get-KnownName($TypeName) {
    if ($TypeName.IsArray) {
        $element = Get-KnownName $TypeName.ElementType
        if ($element) { "$element[$(',' * ($TypeName.Rank - 1))]" }
    }
    elseif ($TypeName.IsGeneric) {
        $count = $TypeName.GenericArguments.Count
        $open = Find-Type (($TypeName.TypeName.Name -replace '`\d+$') + "``$count")
        $arguments = @(foreach ($argument in $TypeName.GenericArguments) { Get-KnownName $argument })
        if ($open -and $arguments.Count -eq $count) { "$($open.FullName -replace '`\d+$')[$($arguments -join ',')]" }
    }
    elseif ($type = Find-Type $TypeName.Name) { $type.FullName }
}

function Get-WrittenName($TypeName) {
    if ($TypeName.IsArray) { return "$(Get-WrittenName $TypeName.ElementType)[$(',' * ($TypeName.Rank - 1))]" }
    if ($TypeName.IsGeneric) {
        $arguments = foreach ($argument in $TypeName.GenericArguments) { Get-WrittenName $argument }
        $open = Find-Type "$($TypeName.TypeName.Name)``$($TypeName.GenericArguments.Count)"
        $name = if ($open) { $open.FullName -replace '`\d+$' } else { $TypeName.TypeName.Name }
        return "$($name -replace '^System\.Nullable$', 'Nullable')[$($arguments -join ',')]"
    }
    $name = Get-OriginalText $TypeName.Name
    if ($declaredTypes.ContainsKey($name)) { return $declaredTypes[$name] }
    $type = Find-Type $name
    if ($type) { [Microsoft.PowerShell.ToStringCodeMethods]::Type($type) } else { $name }
}

# Gives nothing for what is not a constant.
function Get-ConstantText($Value) {
    switch ($Value.GetType().Name) {
        'StringConstantExpressionAst' { Get-Quoted $Value.Value }
        'ConstantExpressionAst' { if ($Value.Value -is [bool]) { "`$$($Value.Value)" } else { $Value.Extent.Text } }
        'VariableExpressionAst' { if ($Value.VariablePath.UserPath -in 'true', 'false', 'null') { "`$$($Value.VariablePath.UserPath)" } }
        'ParenExpressionAst' { if ($inner = $Value.Pipeline.GetPureExpression()) { Get-ConstantText $inner } }
        'ArrayLiteralAst' {
            $items = @(foreach ($item in $Value.Elements) { Get-ConstantText $item })
            if ($items.Count -eq $Value.Elements.Count) { "($($items -join ', '))" }
        }
        'UnaryExpressionAst' {
            $inner = Get-ConstantText $Value.Child
            if ($inner -and $Value.TokenKind -in 'Minus', 'Not', 'Exclaim') { "($(if ($Value.TokenKind -eq 'Minus') { '-' } else { '!' })($inner))" }
        }
        'ConvertExpressionAst' {
            $inner = Get-ConstantText $Value.Child
            $type = Find-Type $Value.Type.TypeName.Name
            if ($inner -and ($type.IsPrimitive -or $type.IsEnum -or $type -in [string], [decimal])) { "[$($type.FullName)]$inner" } else { $inner }
        }
        'BinaryExpressionAst' {
            $left, $right = (Get-ConstantText $Value.Left), (Get-ConstantText $Value.Right)
            if ($left -and $right -and $Value.Operator -in 'Plus', 'Minus', 'Bor') { "($left $($Value.ErrorPosition.Text) $right)" }
            elseif ($Value.Operator -in 'Multiply', 'Divide' -and "$left $right" -match '^[\d()*/ ]+$') { "($left $($Value.ErrorPosition.Text) $right)" }
        }
        'TypeExpressionAst' {
            $name = Get-KnownName $Value.TypeName
            if ($name) { "[$name]" } else { Get-Quoted ($marker + (Get-WrittenName $Value.TypeName)) }
        }
        'MemberExpressionAst' {
            if (-not $Value.Static -or -not $Value.Expression.TypeName) { return }
            $type = Find-Type $Value.Expression.TypeName.Name
            # A member of the module's own enum stands for its name.
            if (-not $type) { return Get-Quoted $Value.Member.Value }
            $field = $type.GetField("$($Value.Member.Value)", [Reflection.BindingFlags]'Public, Static, IgnoreCase')
            if ($field.IsLiteral -or $type -eq [decimal] -and $field) { "[$($type.FullName)]::$($field.Name)" }
        }
    }
}

# A pattern that anything matches holds the attribute's place among the others, until Restore-LeftOut puts these facts there.
function Get-Placeholder([hashtable]$Facts) {
    $leftOut.Add($Facts)
    "[ValidatePattern('(?#$marker$($leftOut.Count - 1))')]"
}

function Get-SafeAttribute($Attribute) {
    $name = $Attribute.TypeName.Name
    $type = Find-Type "$($name)Attribute"
    if (-not $type) { $type = Find-Type $name }
    $first = if ($Attribute.PositionalArguments.Count) { $Attribute.PositionalArguments[0] }
    $message = "$(foreach ($named in $Attribute.NamedArguments) { if ($named.ArgumentName -eq 'ErrorMessage') { $named.Argument.Value } })"
    if (-not $type -or -not $type.IsSubclassOf([Attribute])) {
        # Names and values by turns. A positional argument has no name.
        $pairs = [string[]]@(
            foreach ($argument in $Attribute.PositionalArguments) { if ($argument.Value -is [string]) { ''; $argument.Value } }
            foreach ($named in $Attribute.NamedArguments) { if ($named.Argument.Value -is [string]) { $named.ArgumentName; $named.Argument.Value } }
        )
        $facts = @{ kind = 'Written'; type = $name; values = $pairs }
        $facts.announces = ($name -replace '^.*\.') -cmatch $announcing
        return Get-Placeholder $facts
    }
    if ($type -eq [ArgumentCompleter]) { return Get-Placeholder @{ kind = 'ArgumentCompleter' } }
    if ($type -eq [ValidateScript]) {
        return Get-Placeholder @{ kind = 'ValidateScript'; text = $first.Extent.Text -replace '^\{|\}$'; message = $message }
    }
    if ($type -eq [ValidateSet] -and $first -is [Management.Automation.Language.TypeExpressionAst]) {
        return Get-Placeholder @{ kind = 'ValidateSet'; computed = $true; type = $first.TypeName.Name; values = [string[]]@() }
    }
    $positional = @(foreach ($argument in $Attribute.PositionalArguments) { Get-ConstantText $argument })
    $named = @(foreach ($argument in $Attribute.NamedArguments) {
        $text = Get-ConstantText $argument.Argument
        if ($text -and $argument.ArgumentName -match '^\w+$') { "$($argument.ArgumentName) = $text" }
    })
    # It takes types or names, but not both at once.
    if ($type -eq [OutputType]) { return "$(foreach ($one in $positional) { "[OutputType($((@($one) + $named) -join ', '))]" })" }
    if ($positional.Count -eq $Attribute.PositionalArguments.Count) { "[$($type.FullName)($(($positional + $named) -join ', '))]" }
}

# With -Strictly, each attribute is tried alone, to find one that PowerShell refuses.
function Get-SafeDeclaration($Ast, [switch]$Strictly) {
    $body = if ($Ast -is [Management.Automation.Language.FunctionDefinitionAst]) { $Ast.Body } else { $Ast }
    $declared = if ($body.ParamBlock) { $body.ParamBlock.Parameters } else { $Ast.Parameters }
    $script:ownAttributes = @()
    $header = foreach ($attribute in $body.ParamBlock.Attributes) {
        $text = Get-SafeAttribute $attribute
        if ($text -like '`[ValidatePattern(*') { $script:ownAttributes += $leftOut[$leftOut.Count - 1] }
        elseif ($text -notlike '*.AliasAttribute(*' -and (-not $Strictly -or (Test-Declaration "$text param()"))) { $text }
    }
    $parameters = foreach ($parameter in $declared) {
        $attributes = foreach ($attribute in $parameter.Attributes) {
            $written = $attribute.Extent.Text
            $text = $script:rewritten[$written]
            if ($null -eq $text) {
                if ($attribute -isnot [Management.Automation.Language.TypeConstraintAst]) { $text = Get-SafeAttribute $attribute }
                elseif ($known = Get-KnownName $attribute.TypeName) { $text = "[$known]" }
                else {
                    # PowerShell prints a PSTypeName in the syntax as it would the type.
                    $name = Get-WrittenName $attribute.TypeName
                    $shown = $name -replace '^Nullable\[(.*)\]$', '$1' -replace '[^\s.,[\]]+\.'
                    $text = "[PSTypeName($(Get-Quoted $shown))]$(Get-Placeholder @{ kind = 'WrittenType'; type = $name })"
                }
                $script:rewritten[$written] = "$text"
            }
            if (-not $Strictly -or (Test-Declaration "param($text `$x)")) { $text }
        }
        $name = [Management.Automation.Language.CodeGeneration]::EscapeVariableName((Get-OriginalText $parameter.Name.VariablePath.UserPath))
        "$attributes `${$name}"
    }
    "$header param($($parameters -join ', '))"
}

function New-StandIn([string]$Declaration) {
    ${function:Invoke-StandIn} = [scriptblock]::Create($Declaration)
    $ExecutionContext.InvokeCommand.GetCommand('Invoke-StandIn', 'Function')
}

function Test-Declaration([string]$Declaration) {
    try { $command = New-StandIn $Declaration; $null = $command.ScriptBlock.get_Attributes(); $null -ne $command.get_Parameters() }
    catch { $false }
}

function Restore-LeftOut([hashtable]$Signature) {
    foreach ($parameter in $Signature.parameters) {
        $attributes = $parameter[5]
        for ($at = 0; $at -lt $attributes.Length; $at++) {
            if ($attributes[$at].kind -eq 'ValidatePattern' -and $attributes[$at].text -match "^\(\?#$marker(\d+)\)$") { $attributes[$at] = $leftOut[[int]$Matches[1]] }
        }
    }
}
