# Parameter sets, parameters and their types. Dictionaries are read through methods, since a parameter named
# Keys or Count hides the property. These loops run for every parameter, so they call functions only for rare cases.

$commonNames = [Collections.Generic.HashSet[string]]::new([string[]][Management.Automation.Cmdlet]::CommonParameters)
$types = [Collections.Generic.List[object]]::new()
$typeIndexes = [Collections.Generic.Dictionary[type, int]]::new()
$none = [object[]]@()

function Register-Type([type]$Type) {
    if ($typeIndexes.ContainsKey($Type)) { return $typeIndexes[$Type] }
    $inner = $Type
    $facts = @{ display = [Microsoft.PowerShell.ToStringCodeMethods]::Type($Type); full = $Type.ToString() }
    while ($true) {
        if ($inner.HasElementType) { $inner = $inner.GetElementType() }
        elseif ($inner.Name -ceq 'Nullable`1') { $inner = $inner.GetGenericArguments()[0] }
        elseif ($inner.Name -ceq 'FlagsExpression`1') { $inner = $inner.GetGenericArguments()[0]; $facts.flags = $true }
        else { break }
    }
    $facts.bases = [string[]]@(for ($base = $inner.BaseType; $base; $base = $base.BaseType) { $base.ToString() })
    $facts.interfaces = [string[]]@(foreach ($interface in $inner.GetInterfaces()) { if ($interface.IsVisible) { $interface.ToString() } })
    if ($inner.IsEnum) {
        $facts.enumNames = [Enum]::GetNames($inner)
        if ($inner.IsDefined([FlagsAttribute], $false)) { $facts.flags = $true }
    }
    $typeIndexes[$Type] = $types.Count
    $types.Add($facts)
    $types.Count - 1
}

# Parameters and ParameterSets would each run a command's dynamic code. Calling the internal methods that both use runs
# that code once. In a PowerShell that lacks these methods, the public properties are read.
$anyMember = [Reflection.BindingFlags]'Instance, Static, NonPublic'
$commandInfo = [Management.Automation.CommandInfo]
$merge = $commandInfo.GetMethod('GetMergedCommandParameterMetadataSafely', $anyMember)
$ownMetadata = $commandInfo.GetProperty('CommandMetadata', $anyMember)
$setsOfMerged = $commandInfo.GetMethod('GetParameterMetadata', $anyMember)
$parametersOfMerged = if ($merge) {
    [Management.Automation.ParameterMetadata].GetMethod('GetParameterMetadata', $anyMember, $null, [type[]]$merge.ReturnType, $null)
}
$canMerge = $ownMetadata -and $setsOfMerged -and $parametersOfMerged

function Read-Signature($Command, [switch]$WithCommon, [switch]$Dynamic) {
    if ($Dynamic -and $canMerge) {
        $merged = $merge.Invoke($Command.psobject.BaseObject, $null)
        $all = $parametersOfMerged.Invoke($null, [object[]]$merged)
        $parameterSets = $setsOfMerged.Invoke($null, ($ownMetadata.GetValue($Command.psobject.BaseObject), $merged))
    }
    else {
        $all = $Command.get_Parameters()
        $parameterSets = $Command.get_ParameterSets()
    }
    if ($null -eq $all) { throw 'PowerShell gives no parameters for it.' }
    $buffer = $all['OutBuffer']
    $advanced = $null -ne $buffer -and $all.ContainsKey('ErrorVariable') -and $buffer.Aliases -contains 'ob'
    $skipCommon = $advanced -and -not $WithCommon
    $parameters = @(foreach ($parameter in $all.get_Values()) {
        $name = $parameter.Name
        if ($skipCommon -and $commonNames.Contains($name)) { continue }
        $index = $typeIndexes[$parameter.ParameterType]
        if ($null -eq $index) { $index = Register-Type $parameter.ParameterType }
        $memberships = @(foreach ($pair in $parameter.ParameterSets.GetEnumerator()) {
            $set = $pair.Value
            , ($pair.Key, $set.IsMandatory, $set.Position, $set.ValueFromPipeline, $set.ValueFromPipelineByPropertyName,
                $set.ValueFromRemainingArguments, $set.HelpMessage)
        })
        $attributes = $none
        foreach ($attribute in $parameter.Attributes) {
            if ($attribute -is [Parameter]) { if (-not $attribute.DontShow) { continue } }
            elseif ($attribute.TypeId.Name -eq 'ArgumentTypeConverterAttribute') { continue }
            $attributes += [hashtable](Read-Attribute $attribute)
        }
        if ($attributes.Length) {
            $kinds = @($attributes.kind)
            $listed = if ($kinds -contains 'ValidateSet') { $attributes[$kinds.IndexOf('ValidateSet')]['values'] }
            elseif (-not $types[$index].flags) { $types[$index].enumNames }
            if ($listed -and $kinds -notcontains 'Transformation' -and ($kinds -match 'Range|Length|Pattern' -or ($types[$index].enumNames -and $kinds -contains 'ValidateSet'))) {
                $attributes += @{ kind = 'Refused'; values = [string[]]@(Get-RefusedValue $parameter $listed) }
            }
        }
        , ($name, [int]$index, $parameter.Aliases, $parameter.IsDynamic, $memberships, $attributes)
    })
    $sets = @(foreach ($set in $parameterSets) { , ($set.Name, $set.IsDefault, $set.ToString()) })
    @{ advanced = $advanced; sets = $sets; parameters = $parameters }
}
