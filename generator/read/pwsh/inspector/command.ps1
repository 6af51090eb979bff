# Reads the facts of one command.

$getCommand = $ExecutionContext.InvokeCommand.GetCmdletByTypeName('Microsoft.PowerShell.Commands.GetCommandCommand')

# Names the command whose own code is about to run, so that the generator knows the cause of a hang or an exit.
function Send-RunningCode { Send-Message $Channel @{ type = 'runningCode'; command = $script:currentName } }

function Get-ProviderRoot {
    # Windows loads the Certificate and WSMan providers only on first use.
    if ($env:OS -eq 'Windows_NT') {
        Microsoft.PowerShell.Core\Import-Module Microsoft.PowerShell.Security, Microsoft.WSMan.Management -ErrorAction Ignore
    }
    foreach ($provider in $ExecutionContext.SessionState.Provider.GetAll()) {
        if ($provider.Name -eq 'FileSystem') { @{ Name = $provider.Name; Path = $Folder } }
        elseif ($provider.Drives.Count) { @{ Name = $provider.Name; Path = "$($provider.Drives[0].Name):" } }
    }
}

# Get-Command picks the provider by the first positional argument, so that argument must be a path.
function Test-TakesPathFirst([hashtable]$Signature) {
    # RawParameter and RawMembership in raw-facts.ts give the order of these arrays.
    foreach ($parameter in $Signature.parameters) {
        $name, $aliases, $memberships = $parameter[0, 2, 4]
        if ($name -notin 'Path', 'LiteralPath' -and $aliases -notcontains 'PSPath') { continue }
        foreach ($membership in $memberships) {
            $position = $membership[2]
            if ($position -eq 0) { return $true }
        }
    }
    $false
}

# Only the copy that Get-Command makes has the dynamic parameters in its sets.
function Get-DynamicCopy($Command, [string]$Name, [hashtable]$Extra = @{}) {
    $qualified = if ($Command.CommandType -eq 'ExternalScript') { $Command.Path } else { "$($Command.ModuleName)\$Name" }
    $copy = @(& $getCommand -Name ([WildcardPattern]::Escape($qualified)) -CommandType $Command.CommandType @Extra -ErrorAction Ignore)
    if ($copy) { $copy[0] } else { $Command }
}

function Read-ProviderSignature($Command, [string]$Name) {
    if (-not $script:providerRoots) { $script:providerRoots = @(Get-ProviderRoot) }
    foreach ($root in $script:providerRoots) {
        try { $signature = [hashtable](Read-Signature -Dynamic (Get-DynamicCopy $Command $Name @{ ArgumentList = $root.Path })) }
        # The provider does not support the command, and so adds nothing.
        catch { continue }
        $signature.name = $root.Name
        $signature
    }
}

function Add-CommandAttribute([hashtable]$Facts, $Command) {
    $declared = if ($Command.CommandType -eq 'Cmdlet') { $Command.ImplementingType.GetCustomAttributes($true) } else { $Command.ScriptBlock.Attributes }
    $setsOfOutput = @{}
    foreach ($attribute in $declared) {
        if ($attribute -is [Management.Automation.CmdletCommonMetadataAttribute]) {
            $Facts.shouldProcess = $attribute.SupportsShouldProcess
            $Facts.confirmImpact = "$($attribute.ConfirmImpact)"
            $Facts.paging = $attribute.SupportsPaging
            $Facts.helpUri = $attribute.HelpUri
        }
        elseif ($attribute -is [OutputType]) {
            foreach ($output in $attribute.Type) { $setsOfOutput[$output.Name] += @($attribute.ParameterSetName) }
        }
        elseif ($attribute.GetType().Name -cmatch $announcing) { $Facts.attributes += @([hashtable](Read-Attribute $attribute)) }
    }
    $Facts.outputs = @(foreach ($output in $Command.OutputType) {
        $index = if ($output.Type) { Register-Type $output.Type } else { -1 }
        , ($output.Name, [int]$index, [string[]]@(foreach ($set in $setsOfOutput[$output.Name]) { $set }))
    })
}

# Register-ArgumentCompleter keeps its completers in a private table, by "Command:Parameter" or "Parameter".
$engineField = $ExecutionContext.GetType().GetField('_context', $hiddenMembers)
$engine = if ($engineField) { $engineField.GetValue($ExecutionContext) }
$completersProperty = if ($engine) { $engine.GetType().GetProperty('CustomArgumentCompleters', $hiddenMembers) }
$completers = if ($completersProperty) { $completersProperty.GetValue($engine) }

function Read-ScriptRequirement($Required) {
    @{
        version       = "$($Required.RequiredPSVersion)"
        editions      = [string[]]@(foreach ($edition in $Required.RequiredPSEditions) { $edition })
        administrator = [bool]$Required.IsElevationRequired
        modules       = [hashtable[]]@(foreach ($wanted in $Required.RequiredModules) {
            @{ name = $wanted.Name; minimum = "$($wanted.Version)"; maximum = "$($wanted.MaximumVersion)"; exact = "$($wanted.RequiredVersion)" }
        })
    }
}

function Read-Command($Command, [string]$Name) {
    $script:currentName = $Name
    $script:runsNoCode = $UnsafeCommands -eq '*' -or $UnsafeCommands.Split("`n") -ccontains $Name
    $ast = $null
    if ($Command.CommandType -eq 'Cmdlet') {
        $dynamic = [Management.Automation.IDynamicParameters].IsAssignableFrom($Command.ImplementingType)
    }
    else {
        $ast = $Command.get_ScriptBlock().Ast
        $dynamic = $null -ne $ast.DynamicParamBlock -or $null -ne $ast.Body.DynamicParamBlock
    }

    $described = $Command
    try {
        if ($dynamic -and $script:runsNoCode) { throw 'Its dynamic parameters hang or end PowerShell.' }
        if ($dynamic) { Send-RunningCode; $described = Get-DynamicCopy $Command $Name }
        $facts = [hashtable](Read-Signature $described -Dynamic:$dynamic)
        # PowerShell generates such a block for every CDXML command, and most often it adds nothing.
        if ($dynamic -and "$($ast.DynamicParamBlock)$($ast.Body.DynamicParamBlock)".Contains('$__cmdletization_objectModelWrapper')) {
            $dynamic = @($described.Parameters.Values | Where-Object IsDynamic).Count -gt 0
        }
        if ($dynamic -and (Test-TakesPathFirst $facts)) { $facts.providers = [hashtable[]]@(Read-ProviderSignature $Command $Name) }
    }
    catch {
        $problem = $_.Exception.GetBaseException().Message
        try { $described = Get-StandIn $Command $ast; $facts = [hashtable](Read-Signature $described) }
        catch { $described = $null; $facts = @{ advanced = $false; sets = @(); parameters = @() } }
        $facts.problem = $problem
    }

    $facts.outputs = @()
    if ($described) { Add-CommandAttribute $facts $described }
    $facts.name = $Name
    $facts.ownName = $Command.Name
    $facts.kind = "$($Command.CommandType)"
    $facts.dynamic = $dynamic
    if ($completers) {
        $facts.completed = [string[]]@(foreach ($parameter in $facts.parameters) {
            if ($completers.ContainsKey("${Name}:$($parameter[0])") -or $completers.ContainsKey($parameter[0])) { $parameter[0] }
        })
    }
    if ($ast) {
        if ($ast.ScriptRequirements) { $facts.requires = [hashtable](Read-ScriptRequirement $ast.ScriptRequirements) }
        $facts.file = $ast.Extent.File
        $facts.definition = [hashtable](Read-Definition $ast)
    }
    else {
        foreach ($attribute in $Command.ImplementingType.GetCustomAttributes([Management.Automation.CmdletAttribute], $false)) {
            $facts.ownName = "$($attribute.VerbName)-$($attribute.NounName)"
        }
        $facts.file = $Command.ImplementingType.Assembly.Location
        $facts.classes = @(for ($class = $Command.ImplementingType; $class.Assembly -ne [psobject].Assembly -and $class.BaseType; $class = $class.BaseType) {
            , ($class.ToString(), $class.Assembly.Location)
        })
        $facts.helpFile = $Command.HelpFile
    }
    $facts
}
