# Finds public types in the metadata of assemblies, which are read as data and never loaded.
# The first field has the wanted names, without namespaces, one on each line. The others are the files.
param([hashtable]$Channel, [string[]]$Fields)

# A generic type such as IList[string], as .NET prints it. Empty if an argument is more than a plain type.
function Read-TypeSignature([ref]$Blob, [int]$Depth) {
    $code = [string]$Blob.Value.ReadSignatureTypeCode()
    if ($code -eq 'TypeHandle') { return Get-Name $Blob.Value.ReadTypeHandle() $Depth }
    if ($code -match '^(Boolean|Char|S?Byte|U?Int\d+|Single|Double|String|Object)$') { return "System.$code" }
    if ($code -ne 'GenericTypeInstance' -or $Depth -gt 8) { return '' }
    $generic = Read-TypeSignature $Blob ($Depth + 1)
    $arguments = @(for ($left = [Math]::Min($Blob.Value.ReadCompressedInteger(), 16); $left; $left--) { Read-TypeSignature $Blob ($Depth + 1) })
    if ($arguments -contains '') { '' } else { "$generic[$($arguments -join ',')]" }
}

function Get-Name($Handle, [int]$Depth) {
    if ($Handle.IsNil -or $Depth -gt 8) { return '' }
    if ($Handle.Kind -eq 'TypeSpecification') {
        $blob = $reader.GetBlobReader($reader.GetTypeSpecification($Handle).Signature)
        return Read-TypeSignature ([ref]$blob) ($Depth + 1)
    }
    $isOwn = $Handle.Kind -eq 'TypeDefinition'
    $type = if ($isOwn) { $reader.GetTypeDefinition($Handle) } else { $reader.GetTypeReference($Handle) }
    $name = $reader.GetString($type.Name)
    if ($isOwn -and $type.IsNested) { return "$(Get-Name ([Reflection.Metadata.EntityHandle]$type.GetDeclaringType()) ($Depth + 1))+$name" }
    "$($reader.GetString($type.Namespace)).$name".TrimStart('.')
}

function Test-Public($Type) { ([int]$Type.Attributes -band 7) -in 1, 2 }

function Test-Flags($Type) {
    foreach ($handle in $Type.GetCustomAttributes()) {
        $constructor = $reader.GetCustomAttribute($handle).Constructor
        if ($constructor.Kind -eq 'MemberReference' -and
            (Get-Name $reader.GetMemberReference($constructor).Parent) -eq 'System.FlagsAttribute') { return $true }
    }
    $false
}

function Read-Type($Handle) {
    $type = $reader.GetTypeDefinition($Handle)
    $bases = [Collections.Generic.List[string]]::new()
    $interfaces = [Collections.Generic.List[string]]::new()
    # A damaged file may make a type its own base.
    for ($one = $type; $bases.Count -lt 20; $one = $reader.GetTypeDefinition($one.BaseType)) {
        foreach ($implementation in $one.GetInterfaceImplementations()) {
            $interface = $reader.GetInterfaceImplementation($implementation).Interface
            if ($interface.Kind -eq 'TypeDefinition' -and -not (Test-Public $reader.GetTypeDefinition($interface))) { continue }
            if ($name = Get-Name $interface) { $interfaces.Add($name) }
        }
        if (-not ($name = Get-Name $one.BaseType)) { break }
        $bases.Add($name)
        if ($one.BaseType.Kind -ne 'TypeDefinition') { break }
    }
    # The rest is known if the last base is of the runtime's core.
    $core = if ($bases.Count -and $bases[-1] -match '^[\w.]+(`\d\[[\w.,]+\])?$') { [object].Assembly.GetType($bases[-1]) }
    if ($core) {
        foreach ($interface in $core.GetInterfaces()) { if ($interface.IsVisible) { $interfaces.Add($interface.ToString()) } }
        for ($base = $core.BaseType; $base; $base = $base.BaseType) { $bases.Add($base.ToString()) }
    }
    $facts = @{ name = [string](Get-Name ([Reflection.Metadata.EntityHandle]$Handle)); bases = $bases; interfaces = $interfaces }
    if ($core -eq [enum]) {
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
        # A native library, a Git LFS pointer, or Windows PowerShell, which has no such reader: types keep their written names.
    }
    finally { if ($stream) { $stream.Dispose() } }
    Send-Message $Channel @{ type = 'types'; types = $found }
}
