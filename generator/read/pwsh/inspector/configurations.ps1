# Describes the configurations of composite DSC resources as classes, with a property for each parameter.
# Each field is the text of one file, in which inert-text.ts has made each configuration a function. Nothing is run.
param([hashtable]$Channel, [string[]]$Fields)

$texts = $Fields
. "$PSScriptRoot/classes.ps1" -Channel $Channel -Fields @()

function Read-ParameterAsProperty($Parameter) {
    $type = ''
    $attributes = foreach ($attribute in $Parameter.Attributes) {
        if ($attribute -is [Management.Automation.Language.TypeConstraintAst]) { $type = $attribute.TypeName.FullName }
        else { Read-WrittenAttribute $attribute }
    }
    @{
        kind       = 'property'
        name       = $Parameter.Name.VariablePath.UserPath
        type       = $type
        value      = "$($Parameter.DefaultValue.Extent.Text)"
        span       = $Parameter.Extent.StartOffset, $Parameter.Extent.EndOffset
        static     = $false
        hidden     = $false
        attributes = [hashtable[]]@($attributes)
    }
}

foreach ($code in $texts) {
    $tree = [Management.Automation.Language.Parser]::ParseInput($code, [ref]$null, [ref]$null)
    $previousEnd = 0
    $classes = foreach ($statement in $tree.EndBlock.Statements) {
        if ($statement -is [Management.Automation.Language.FunctionDefinitionAst]) {
            @{
                name       = $statement.Name
                isEnum     = $false
                line       = $statement.Extent.StartLineNumber
                after      = $previousEnd
                span       = $statement.Extent.StartOffset, $statement.Extent.EndOffset
                bases      = [string[]]@()
                attributes = [hashtable[]]@()
                members    = [hashtable[]]@(foreach ($parameter in $statement.Body.ParamBlock.Parameters) { Read-ParameterAsProperty $parameter })
            }
        }
        $previousEnd = $statement.Extent.EndOffset
    }
    Send-Message $Channel @{ type = 'declared'; classes = [hashtable[]]@($classes); literals = [hashtable[]]@() }
}
