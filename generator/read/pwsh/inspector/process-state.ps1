# What a module can change beyond its runspace: undone where that is possible, and reported where it is not.

$accelerators = [psobject].Assembly.GetType('System.Management.Automation.TypeAccelerators')

function Get-ProcessState {
    # These assemblies are loaded up front, so that whether their types resolve does not depend on an earlier module.
    if ($PSVersionTable.PSEdition -eq 'Core') {
        foreach ($name in 'Commands.Utility', 'Commands.Management', 'Security') {
            $null = [Reflection.Assembly]::Load("Microsoft.PowerShell.$name")
        }
    }
    @{
        Environment  = [Environment]::GetEnvironmentVariables()
        Accelerators = $accelerators::Get.get_Count()
        Assemblies   = [Collections.Generic.HashSet[Reflection.Assembly]]::new([AppDomain]::CurrentDomain.GetAssemblies())
    }
}

function Restore-ProcessState([hashtable]$State) {
    $current = [Environment]::GetEnvironmentVariables()
    foreach ($name in $current.get_Keys()) {
        if (-not $State.Environment.Contains($name)) { [Environment]::SetEnvironmentVariable($name, [NullString]::Value) }
    }
    foreach ($variable in $State.Environment.GetEnumerator()) {
        if ($current[$variable.Key] -cne $variable.Value) { [Environment]::SetEnvironmentVariable($variable.Key, $variable.Value) }
    }

    $definedTypes = $accelerators::Get.get_Count() -ne $State.Accelerators
    $files = foreach ($assembly in [AppDomain]::CurrentDomain.GetAssemblies()) {
        if (-not $State.Assemblies.Add($assembly)) { continue }
        if ($assembly.IsDynamic) { if ($assembly.FullName -notlike 'Anonymously Hosted*') { $definedTypes = $true } }
        elseif ($assembly.Location) { $assembly.Location }
        else { $definedTypes = $true }
    }
    @{
        assemblies    = [string[]]@($files)
        definedTypes  = $definedTypes
        runtimeFolder = [Runtime.InteropServices.RuntimeEnvironment]::GetRuntimeDirectory()
        home          = $PSHOME
    }
}
