# The members of types, from reflection and from PowerShell's type data. No getter, constructor or attribute is run.

$shippedFolders = $PSHOME, [Runtime.InteropServices.RuntimeEnvironment]::GetRuntimeDirectory()

function Test-Shipped([Reflection.Assembly]$Assembly) {
    if ($Assembly.IsDynamic -or -not $Assembly.Location) { return $false }
    $folder = [IO.Path]::GetDirectoryName($Assembly.Location)
    foreach ($shipped in $shippedFolders) { if ($folder -eq $shipped.TrimEnd('\', '/')) { return $true } }
    $Assembly.GlobalAssemblyCache
}

# Types of members come as PowerShell prints them, and as .NET does.
$typeSpellings = [Collections.Generic.Dictionary[type, string[]]]::new()
function Get-TypeSpelling([type]$Type) {
    # PowerShell has no name for a type that is still generic.
    $display = if ($Type.ContainsGenericParameters) { $Type.ToString() } else { [Microsoft.PowerShell.ToStringCodeMethods]::Type($Type) }
    $spelling = $typeSpellings[$Type] = [string[]]($display, $Type.ToString())
    , $spelling
}

# Without -Whole, only the names of methods are reported.
function Read-Reflected([type]$Type, [switch]$Whole) {
    $methods = [Collections.Generic.List[string]]::new()
    $members = [Collections.Generic.List[hashtable]]::new()
    $all = $Type.GetMembers($(if ($Whole) { 'Public, Instance, Static' } else { 'Public, Instance' }))
    if ($Type.IsInterface) { foreach ($inherited in $Type.GetInterfaces()) { $all += $inherited.GetMembers() } }
    foreach ($member in $all) {
        $kind = [string]$member.MemberType
        $owner = $member.DeclaringType
        if ($kind -eq 'Method') {
            if ($member.IsSpecialName -or $Type.IsEnum -or $owner -eq [object] -or $owner -eq [ValueType]) { continue }
            if (-not $Whole) { $methods.Add($member.Name); continue }
        }
        $facts = @{ kind = $kind; name = $member.Name; owner = $owner.ToString(); static = [bool]$member.IsStatic }
        if ($kind -eq 'Property') {
            $getter = $member.GetGetMethod()
            if (-not $getter -or $member.GetIndexParameters().Length) { continue }
            $of = $member.PropertyType
            $facts.static = $getter.IsStatic
            $facts.readOnly = -not $member.GetSetMethod()
        }
        elseif ($kind -eq 'Field') {
            if ($member.IsSpecialName) { continue }
            $of = $member.FieldType
            $facts.readOnly = $member.IsInitOnly -or $member.IsLiteral
            if ($Type.IsEnum) { $facts.value = [string]$member.GetRawConstantValue() }
        }
        elseif ($kind -eq 'Method' -or $kind -eq 'Constructor') {
            $of = if ($kind -eq 'Method') { $member.ReturnType } else { $Type }
            $facts.parameters = @(foreach ($parameter in $member.GetParameters()) {
                , ($parameter.Name, [string[]](Get-TypeSpelling $parameter.ParameterType))
            })
        }
        else { continue }
        $facts.type = $typeSpellings[$of]
        if (-not $facts.type) { $facts.type = [string[]](Get-TypeSpelling $of) }
        if ($Whole) {
            $facts.obsolete = $member.IsDefined([ObsoleteAttribute], $false)
            $facts.hidden = $member.IsDefined([Management.Automation.HiddenAttribute], $false)
        }
        $members.Add($facts)
    }
    $form = if ($Type.IsEnum) { 'enum' } elseif ($Type.IsInterface) { 'interface' } elseif ($Type.IsValueType) { 'structure' } else { 'class' }
    @{
        name       = $Type.ToString()
        form       = [string]$form
        flags      = $Type.IsDefined([FlagsAttribute], $false)
        bases      = [string[]]@(for ($base = $Type.BaseType; $base; $base = $base.BaseType) { $base.ToString() })
        interfaces = [string[]]@(foreach ($interface in $Type.GetInterfaces()) { if ($interface.IsVisible) { $interface.ToString() } })
        members    = $members
        methods    = $methods
    }
}

function Read-TypeData($Data) {
    $members = foreach ($member in $Data.Members.get_Values()) {
        $of = if ($member.GetCodeReference) { $member.GetCodeReference.ReturnType } elseif ($null -ne $member.Value) { $member.Value.GetType() }
        @{
            kind    = $member.GetType().Name -replace 'Data$'
            name    = $member.Name
            type    = "$(if ($of) { [Microsoft.PowerShell.ToStringCodeMethods]::Type($of) })"
            aliasOf = [string]$member.ReferencedMemberName
            script  = "$($member.GetScriptBlock)$($member.Script)"
            hidden  = [bool]$member.IsHidden
        }
    }
    @{ name = $Data.TypeName; members = [hashtable[]]@($members); shown = [string[]]@(foreach ($name in $Data.DefaultDisplayPropertySet.ReferencedProperties) { $name }) }
}

# Describes the module's own types among those that its commands use, and lists the files that declare its other types.
function Read-ModuleType($Module, [type[]]$Used) {
    $seen = [Collections.Generic.HashSet[type]]::new()
    $waiting = [Collections.Generic.Queue[type]]::new($Used)
    $scripts = [Collections.Generic.List[string]]::new()
    $reflected = while ($waiting.Count) {
        $type = $waiting.Dequeue()
        if (-not $seen.Add($type)) { continue }
        if ($type.HasElementType) { $waiting.Enqueue($type.GetElementType()); continue }
        if ($type.IsGenericType) { foreach ($argument in $type.GetGenericArguments()) { $waiting.Enqueue($argument) } }
        if (-not $type.IsVisible -or (Test-Shipped $type.Assembly)) { continue }
        # A member's type may lie in an assembly that is missing.
        try {
            $facts = [hashtable](Read-Reflected $type -Whole)
            foreach ($property in $type.GetProperties()) { if ($property.PropertyType.IsEnum) { $waiting.Enqueue($property.PropertyType) } }
        }
        catch { continue }
        $facts.file = if ($type.Assembly.IsDynamic) { '' } else { $type.Assembly.Location }
        foreach ($attribute in $type.Assembly.GetCustomAttributesData()) {
            if ($attribute.AttributeType.Name -ne 'DynamicClassImplementationAssemblyAttribute') { continue }
            foreach ($argument in $attribute.NamedArguments) { $scripts.Add(($facts.file = [string]$argument.TypedValue.Value)) }
        }
        $facts
    }
    if ($Module) { foreach ($loaded in Microsoft.PowerShell.Core\Get-Module -All) { if ($loaded.ModuleType -eq 'Script') { $scripts.Add("$($loaded.Path)") } } }
    $state = [runspace]::DefaultRunspace.InitialSessionState
    @{
        reflected = [hashtable[]]@($reflected)
        scripts   = $scripts
        # PowerShell also lists its built-in types and formats here, although they are not files.
        dataFiles = [string[]]@(foreach ($list in $state.Types, $state.Formats) { foreach ($item in $list) { if ($item.FileName -and [IO.Path]::GetDirectoryName($item.FileName) -ne $PSHOME) { $item.FileName } } })
        added     = [hashtable[]]@(foreach ($item in $state.Types) { if ($item.TypeData -and -not $item.IsRemove) { Read-TypeData $item.TypeData } })
    }
}
