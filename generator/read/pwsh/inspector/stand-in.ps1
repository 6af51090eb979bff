# For a command that PowerShell cannot describe: an empty function with the same declaration, less the parts that
# fail. PowerShell then works out its sets and syntax as for any other.

function Get-QuotedText([string]$Text) {
    "'" + [Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($Text) + "'"
}

function Get-PortableAttribute($Attribute) {
    $written = $Attribute.TypeName
    if ($Attribute -is [Management.Automation.Language.TypeConstraintAst]) {
        $type = try { $written.GetReflectionType() } catch { $null }
        $name = if ($type) { [Microsoft.PowerShell.ToStringCodeMethods]::Type($type) }
        if ($name -and $name -as [type]) { return "[$name]" }
        return "[PSTypeName($(Get-QuotedText $written.FullName))]"
    }
    $type = $written.GetReflectionAttributeType()
    if (-not $type) { return }
    $text = "[$($type.FullName)$($Attribute.Extent.Text.Substring($written.Extent.EndOffset - $Attribute.Extent.StartOffset))"
    # Compiling the attribute alone shows whether it names a missing type or has wrong arguments.
    try { $null = [scriptblock]::Create("$text param()").get_Attributes(); $text } catch { }
}

function Get-Declaration($Ast) {
    $body = if ($Ast -is [Management.Automation.Language.FunctionDefinitionAst]) { $Ast.Body } else { $Ast }
    $declared = if ($body.ParamBlock) { $body.ParamBlock.Parameters } else { $Ast.Parameters }
    $header = foreach ($attribute in $body.ParamBlock.Attributes) { Get-PortableAttribute $attribute }
    $parameters = foreach ($parameter in $declared) {
        $attributes = foreach ($attribute in $parameter.Attributes) { Get-PortableAttribute $attribute }
        "$attributes $($parameter.Name.Extent.Text)"
    }
    "$header param($($parameters -join ', '))"
}

function Get-StandIn($Command, $Ast) {
    if ($Ast) { $declaration = Get-Declaration $Ast }
    else {
        $metadata = [Management.Automation.CommandMetadata]::new($Command.ImplementingType)
        $proxy = [Management.Automation.ProxyCommand]
        $declaration = "$($proxy::GetCmdletBindingAttribute($metadata)) param($($proxy::GetParamBlock($metadata)))"
    }
    ${function:script:Invoke-StandIn} = [scriptblock]::Create($declaration)
    $ExecutionContext.InvokeCommand.GetCommand('Invoke-StandIn', 'Function')
}
