# The values of one attribute of a parameter. Script blocks are reported as text, and never run.

$hiddenMembers = [Reflection.BindingFlags]'Instance, NonPublic'
$generatorField = [ValidateSet].GetField('validValuesGenerator', $hiddenMembers)
$rangeKindField = [ValidateRange].GetField('_rangeKind', $hiddenMembers)
$completionsType = 'System.Management.Automation.ArgumentCompletionsAttribute' -as [type]
$validateElement = [Management.Automation.ValidateEnumeratedArgumentsAttribute].GetMethod('ValidateElement', $hiddenMembers)
$announcing = 'Changes?(?![a-z])|Changing|Deprecat|Preview|Experimental|Obsolet|Retire|Sunset'

function Read-ValidateSet($Attribute) {
    $computed = $generatorField -and $null -ne $generatorField.GetValue($Attribute)
    $values = @()
    if ($computed) { Send-RunningCode }
    # A generator is module code, and may need a connection that this session lacks.
    if (-not ($computed -and $script:runsNoCode)) { try { $values = $Attribute.get_ValidValues() } catch { $values = @() } }
    @{ kind = 'ValidateSet'; values = [string[]]@($values); ignoreCase = $Attribute.IgnoreCase; computed = $computed }
}

function Read-Attribute($Attribute) {
    if ($Attribute -is [ValidateSet]) { return Read-ValidateSet $Attribute }
    if ($Attribute -is [ValidateRange]) {
        $sign = if ($rangeKindField) { $rangeKindField.GetValue($Attribute) }
        return @{ kind = 'ValidateRange'; min = [string]$Attribute.MinRange; max = [string]$Attribute.MaxRange; text = "$sign" }
    }
    if ($Attribute -is [Parameter]) { return @{ kind = 'DontShow' } }
    if ($Attribute -is [ValidateLength]) { return @{ kind = 'ValidateLength'; min = "$($Attribute.MinLength)"; max = "$($Attribute.MaxLength)" } }
    if ($Attribute -is [ValidateCount]) { return @{ kind = 'ValidateCount'; min = "$($Attribute.MinLength)"; max = "$($Attribute.MaxLength)" } }
    if ($Attribute -is [ValidatePattern]) {
        return @{ kind = 'ValidatePattern'; text = $Attribute.RegexPattern; options = "$($Attribute.Options)"; message = $Attribute.ErrorMessage }
    }
    if ($Attribute -is [ValidateScript]) { return @{ kind = 'ValidateScript'; text = "$($Attribute.ScriptBlock)"; message = $Attribute.ErrorMessage } }
    if ($Attribute -is [ValidateDrive]) { return @{ kind = 'ValidateDrive'; values = [string[]]@($Attribute.ValidRootDrives) } }
    if ($Attribute -is [Management.Automation.PSTypeNameAttribute]) { return @{ kind = 'PSTypeName'; text = $Attribute.PSTypeName } }
    if ($Attribute -is [PSDefaultValue]) { return @{ kind = 'PSDefaultValue'; text = [string]$Attribute.Value; message = $Attribute.Help } }
    if ($Attribute -is [ObsoleteAttribute]) { return @{ kind = 'Obsolete'; message = $Attribute.Message } }
    if ($Attribute -is [ArgumentCompleter]) { return @{ kind = 'ArgumentCompleter' } }
    if ($completionsType -and $Attribute -is $completionsType) {
        $offered = foreach ($result in $Attribute.CompleteArgument('', '', '', $null, $null)) { $result.CompletionText }
        return @{ kind = 'ArgumentCompletions'; values = [string[]]@($offered) }
    }
    $kind = if ($Attribute -is [Management.Automation.ValidateArgumentsAttribute]) { 'Validation' }
    elseif ($Attribute -is [Management.Automation.ArgumentTransformationAttribute]) { 'Transformation' }
    else { 'Other' }
    $type = $Attribute.GetType()
    if ($kind -eq 'Other' -and $type.Name -cmatch $announcing) { return Read-Announcement $Attribute }
    @{ kind = [string]$kind; type = $type.FullName }
}

# Modules announce breaking changes and previews with their own attributes. Only fields are read, since a getter is module code.
function Read-Announcement($Attribute) {
    $fields = for ($type = $Attribute.GetType(); $type -ne [Attribute]; $type = $type.BaseType) {
        foreach ($field in $type.GetFields([Reflection.BindingFlags]'Instance, Public, NonPublic, DeclaredOnly')) {
            $value = $field.GetValue($Attribute)
            if ($value -is [datetime]) { $value = if ($value.Year -gt 1) { $value.ToString('yyyy-MM-dd', [cultureinfo]::InvariantCulture) } }
            if ($value -is [string] -or $value -is [version]) { $field.Name; "$value" }
        }
    }
    @{ kind = 'Announcement'; type = $Attribute.GetType().Name; values = [string[]]@($fields) }
}

# Tries each value of a ValidateSet or an enum against the parameter's type and its rules that run no code.
function Get-RefusedValue($Parameter, [string[]]$Values) {
    $type = $Parameter.ParameterType
    if ($type.HasElementType) { $type = $type.GetElementType() }
    foreach ($text in $Values) {
        try {
            $value = $text
            if ($type.IsEnum -or $type.IsPrimitive) { $value = [Management.Automation.LanguagePrimitives]::ConvertTo($text, $type) }
            foreach ($rule in $Parameter.Attributes) {
                if ($rule -is [ValidatePattern]) {
                    $pattern = [regex]::new($rule.RegexPattern, $rule.Options, [timespan]::FromSeconds(1))
                    if (-not $pattern.IsMatch("$value")) { throw 'refused' }
                }
                elseif (($rule -is [ValidateRange] -and $value -isnot [string]) -or $rule -is [ValidateLength]) {
                    $null = $validateElement.Invoke($rule, [object[]]@($value))
                }
            }
        }
        catch { if ($_.Exception.GetBaseException() -is [TimeoutException]) { return }; $text }
    }
}
