# Finds public types in the metadata of assemblies, which are read as data and never loaded.
# The first field has the wanted names, without namespaces, one on each line. The other fields are the files.
param([hashtable]$Channel, [string[]]$Fields)

# A damaged file may nest types without end, or make a type its own base.
$maxDepth = 8
$maxTypeArguments = 16
$maxBaseClasses = 20

# The name of a generic type such as IList[string], as .NET prints it. Empty if an argument is more than a plain type.
function Read-TypeSignature([ref]$Blob, [int]$Depth) {
    $code = [string]$Blob.Value.ReadSignatureTypeCode()
    if ($code -eq 'TypeHandle') { return Get-MetadataTypeName $Blob.Value.ReadTypeHandle() $Depth }
    if ($code -match '^(Boolean|Char|S?Byte|U?Int\d+|Single|Double|String|Object)$') { return "System.$code" }
    if ($code -ne 'GenericTypeInstance' -or $Depth -gt $maxDepth) { return '' }
    $generic = Read-TypeSignature $Blob ($Depth + 1)
    $count = [Math]::Min($Blob.Value.ReadCompressedInteger(), $maxTypeArguments)
    $arguments = @(for ($index = 0; $index -lt $count; $index++) { Read-TypeSignature $Blob ($Depth + 1) })
    if ($arguments -contains '') { '' } else { "$generic[$($arguments -join ',')]" }
}

function Get-MetadataTypeName($Handle, [int]$Depth) {
    if ($Handle.IsNil -or $Depth -gt $maxDepth) { return '' }
    if ($Handle.Kind -eq 'TypeSpecification') {
        $blob = $reader.GetBlobReader($reader.GetTypeSpecification($Handle).Signature)
        return Read-TypeSignature ([ref]$blob) ($Depth + 1)
    }
    $isDefinedHere = $Handle.Kind -eq 'TypeDefinition'
    $type = if ($isDefinedHere) { $reader.GetTypeDefinition($Handle) } else { $reader.GetTypeReference($Handle) }
    $name = $reader.GetString($type.Name)
    if ($isDefinedHere -and $type.IsNested) { return "$(Get-MetadataTypeName ([Reflection.Metadata.EntityHandle]$type.GetDeclaringType()) ($Depth + 1))+$name" }
    "$($reader.GetString($type.Namespace)).$name".TrimStart('.')
}

function Test-Public($Type) {
    $visibility = $Type.Attributes -band [Reflection.TypeAttributes]::VisibilityMask
    $visibility -in [Reflection.TypeAttributes]::Public, [Reflection.TypeAttributes]::NestedPublic
}

function Test-Flags($Type) {
    foreach ($handle in $Type.GetCustomAttributes()) {
        $constructor = $reader.GetCustomAttribute($handle).Constructor
        if ($constructor.Kind -eq 'MemberReference' -and
            (Get-MetadataTypeName $reader.GetMemberReference($constructor).Parent) -eq 'System.FlagsAttribute') { return $true }
    }
    $false
}

function Read-Type($Handle) {
    $type = $reader.GetTypeDefinition($Handle)
    $bases = [Collections.Generic.List[string]]::new()
    $interfaces = [Collections.Generic.List[string]]::new()
    for ($current = $type; $bases.Count -lt $maxBaseClasses; $current = $reader.GetTypeDefinition($current.BaseType)) {
        foreach ($implementation in $current.GetInterfaceImplementations()) {
            $interface = $reader.GetInterfaceImplementation($implementation).Interface
            if ($interface.Kind -eq 'TypeDefinition' -and -not (Test-Public $reader.GetTypeDefinition($interface))) { continue }
            $name = Get-MetadataTypeName $interface
            if ($name) { $interfaces.Add($name) }
        }
        $name = Get-MetadataTypeName $current.BaseType
        if (-not $name) { break }
        $bases.Add($name)
        if ($current.BaseType.Kind -ne 'TypeDefinition') { break }
    }
    # If the last base class is in the runtime's core library, reflection gives the remaining bases and interfaces.
    $coreType = if ($bases.Count -and $bases[-1] -match '^[\w.]+(`\d\[[\w.,]+\])?$') { [object].Assembly.GetType($bases[-1]) }
    if ($coreType) {
        foreach ($interface in $coreType.GetInterfaces()) { if ($interface.IsVisible) { $interfaces.Add($interface.ToString()) } }
        for ($base = $coreType.BaseType; $base; $base = $base.BaseType) { $bases.Add($base.ToString()) }
    }
    $facts = @{ name = [string](Get-MetadataTypeName ([Reflection.Metadata.EntityHandle]$Handle)); bases = $bases; interfaces = $interfaces }
    if ($coreType -eq [enum]) {
        $facts.flags = [bool](Test-Flags $type)
        $facts.members = [Collections.Generic.List[string[]]]::new()
        foreach ($fieldHandle in $type.GetFields()) {
            $field = $reader.GetFieldDefinition($fieldHandle)
            if ($field.GetDefaultValue().IsNil) { continue }
            $constant = $reader.GetConstant($field.GetDefaultValue())
            $facts.members.Add(($reader.GetString($field.Name), $reader.GetBlobReader($constant.Value).ReadConstant($constant.TypeCode)))
        }
    }
    $facts
}

$wanted = [Collections.Generic.HashSet[string]]::new($Fields[0].Split("`n"), [StringComparer]::OrdinalIgnoreCase)
foreach ($path in $Fields[1..($Fields.Length - 1)]) {
    $found = [Collections.Generic.List[hashtable]]::new()
    $stream = $null
    try {
        $stream = [IO.File]::OpenRead($path)
        $image = [Reflection.PortableExecutable.PEReader]::new($stream, 'PrefetchMetadata')
        $reader = [Reflection.Metadata.PEReaderExtensions]::GetMetadataReader($image, 'None')
        foreach ($handle in $reader.TypeDefinitions) {
            $type = $reader.GetTypeDefinition($handle)
            if ($wanted.Contains($reader.GetString($type.Name)) -and (Test-Public $type)) { $found.Add((Read-Type $handle)) }
        }
        $image.Dispose()
    }
    catch {
        # The file may be a native library or a Git LFS pointer, and Windows PowerShell has no metadata reader.
        # The types then keep their written names.
    }
    finally { if ($stream) { $stream.Dispose() } }
    Send-Message $Channel @{ type = 'types'; types = $found }
}
