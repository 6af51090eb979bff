# What a module is, and which commands and aliases it exports.

# Import-Module also passes on nested modules, ScriptsToProcess and whatever the module printed.
function Select-ImportedModule([hashtable]$Import, [string]$Name) {
    $found = $null
    foreach ($item in $Import.Output) {
        if ($item -is [psmoduleinfo] -and ($item.Name -eq $Name -or $found.Name -ne $Name)) { $found = $item }
    }
    if ($found -and ($found.Name -eq $Name -or -not $Import.Errors)) { return $found }
    if ($Import.Errors) { throw $Import.Errors[0] }
    throw 'Import-Module loaded nothing.'
}

function Get-ScriptCommand([string]$Path) {
    try {
        $script = $ExecutionContext.InvokeCommand.GetCommand([WildcardPattern]::Escape($Path), 'ExternalScript')
        if ($script.Path -cne $Path) { $script = $ExecutionContext.InvokeCommand.GetCommand($Path, 'ExternalScript') }
        if (-not $script) { throw 'PowerShell does not find it.' }
        $null = $script.get_ScriptBlock()
        @{ Name = $script.Name; Info = $script }
    }
    catch {
        $cause = $_.Exception.GetBaseException()
        $words = if ($cause.Errors) { "line $($cause.Errors[0].Extent.StartLineNumber): $($cause.Errors[0].Message)" } else { $cause.Message }
        $problems.Add("$([IO.Path]::GetFileName($Path)) could not be read: $words")
    }
}

function Get-ExportedCommand($Module) {
    # The keys carry the module's default prefix; the commands' own names do not.
    foreach ($table in $Module.ExportedCmdlets, $Module.ExportedFunctions) {
        foreach ($pair in $table.GetEnumerator()) { @{ Name = $pair.Key; Info = $pair.Value } }
    }
    # A function that it defines as global:Name is no export, but is there for all to call.
    foreach ($function in $ExecutionContext.InvokeCommand.GetCommands('*', 'Function, Filter', $true)) {
        $isOwn = $function.Module -and ($function.Module.Path -eq $Module.Path -or $function.Module.ModuleBase -eq $Module.ModuleBase)
        if (-not $isOwn -or $function.ScriptBlock.Ast.Name -notlike 'global:*' -or $function.Name -match '^(prompt|TabExpansion2?)$') { continue }
        if (-not $Module.ExportedFunctions.ContainsKey($function.Name)) { @{ Name = $function.Name; Info = $function } }
    }
    $scripts = [Collections.Generic.HashSet[string]]::new()
    foreach ($alias in $Module.ExportedAliases.get_Values()) {
        if ($alias.Definition -notlike '*.ps1' -or -not [IO.Path]::IsPathRooted($alias.Definition)) { continue }
        $path = [IO.Path]::GetFullPath($alias.Definition.Replace('\', [IO.Path]::DirectorySeparatorChar))
        if ($scripts.Add($path)) { Get-ScriptCommand $path }
    }
}

function Get-CoreCommand {
    foreach ($cmdlet in & $getCommand -CommandType Cmdlet -ListImported) {
        if ($cmdlet.ModuleName -eq $Name) { @{ Name = $cmdlet.Name; Info = $cmdlet } }
    }
}

function Read-Alias($Module, [object[]]$BuiltIn) {
    foreach ($alias in $BuiltIn) { @{ name = $alias.Name; definition = $alias.Definition; origin = 'builtIn' } }
    if (-not $Module) { return }
    foreach ($pair in $Module.ExportedAliases.GetEnumerator()) {
        @{ name = $pair.Key; definition = "$($pair.Value.Definition)"; origin = 'module' }
    }
    # Some modules define aliases in the global scope, without exporting them.
    $known = [Collections.Generic.HashSet[string]]::new([string[]]@($BuiltIn.Name))
    foreach ($alias in $ExecutionContext.InvokeCommand.GetCommands('*', 'Alias', $true)) {
        if (-not $known.Contains($alias.Name)) { @{ name = $alias.Name; definition = "$($alias.Definition)"; origin = 'other' } }
    }
}

function Read-Manifest($Module, [string]$Name) {
    $facts = @{
        name              = $Name
        version           = "$($Module.Version)"
        prerelease        = "$(if ($Module.PrivateData -is [hashtable]) { $Module.PrivateData.PSData.Prerelease })"
        base              = "$($Module.ModuleBase)"
        prefix            = "$($Module.Prefix)"
        description       = "$($Module.Description)"
        author            = "$($Module.Author)"
        company           = "$($Module.CompanyName)"
        copyright         = "$($Module.Copyright)"
        projectUri        = "$($Module.ProjectUri.OriginalString)"
        licenseUri        = "$($Module.LicenseUri.OriginalString)"
        tags              = [string[]]@(foreach ($tag in $Module.Tags) { $tag })
        editions          = [string[]]@(foreach ($edition in $Module.CompatiblePSEditions) { $edition })
        powerShellVersion = "$($Module.PowerShellVersion)"
        requiredModules   = [hashtable[]]@(Read-Requirement $Module)
        nestedModules     = @(foreach ($other in $Module.NestedModules) { @{ name = $other.Name; path = "$($other.Path)" } })
    }
    if ($Module) { $facts.name = $Module.Name }
    if ($Kind -eq 'core') { $facts.version = "$($PSVersionTable.PSVersion)"; $facts.base = $PSHOME }
    $facts
}

# A loaded module names the versions that it got; its manifest names those that it asks for.
function Read-Requirement($Module) {
    $asked = @{}
    $manifest = "$($Module.ModuleBase)/$($Module.Name).psd1"
    if ($Module.RequiredModules.Count -and [IO.File]::Exists($manifest)) {
        $table = [Management.Automation.Language.Parser]::ParseFile($manifest, [ref]$null, [ref]$null).EndBlock.Statements[0].PipelineElements[0].Expression
        foreach ($pair in $table.KeyValuePairs) {
            if ($pair.Item1.Value -ne 'RequiredModules') { continue }
            $specifications = try { $pair.Item2.SafeGetValue() } catch { @() }
            foreach ($wanted in $specifications) { if ($wanted -is [hashtable]) { $asked["$($wanted.ModuleName)"] = $wanted } }
        }
    }
    foreach ($other in $Module.RequiredModules) {
        $wanted = $asked[$other.Name]
        @{ name = $other.Name; minimum = "$($wanted.ModuleVersion)"; maximum = "$($wanted.MaximumVersion)"; exact = "$($wanted.RequiredVersion)" }
    }
}
