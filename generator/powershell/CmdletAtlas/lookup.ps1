# Windows takes a command line of 32,767 characters.
$script:NamesInOneCall = 200

# Returns Module\Name where the module is known, so that a command of the same name in another module does not match.
function ConvertTo-CommandName([psobject]$Command) {
    $module, $name = if ($Command -is [Management.Automation.CommandInfo]) { $Command.ModuleName, $Command.Name }
    elseif ($Command.PSObject.Properties['Command']) { $Command.Module, $Command.Command }
    elseif ($Command.PSObject.Properties['Name']) { '', $Command.Name }
    else { '', $Command }
    if ($module -and $name) { "$module\$name" } else { "$module$name" }
}

# Names are sent in batches, because each call starts Node.
function Get-ShowRecord($Cmdlet, [string[]]$Names, [string]$Content, [string[]]$Flags) {
    for ($start = 0; $start -lt $Names.Count; $start += $script:NamesInOneCall) {
        $batch = $Names[$start..([Math]::Min($start + $script:NamesInOneCall, $Names.Count) - 1)]
        $arguments = @('show', '--json', '--quiet', (Get-FolderArgument $Content); $Flags; '--'; $batch)
        Get-BinRecord $Cmdlet $arguments -MustExist
    }
}

function Get-AtlasParameter {
    <#
    .SYNOPSIS
    Gets the parameters of a command, one object for each parameter of each set.

    .DESCRIPTION
    Tells what a command needs and what can be piped into it: each parameter's type, position, pipeline binding,
    aliases and accepted values. The facts come from the snapshot, so the command's module is not imported.

    .PARAMETER Command
    A name, an alias, Module\Name or a wildcard pattern. It also takes what Get-Command and the other Atlas commands give.

    .PARAMETER Name
    Only the parameters with this name or alias, part of one, or wildcard pattern.

    .PARAMETER Mandatory
    Only the parameters that are mandatory in their set.

    .PARAMETER Common
    Also the common parameters, such as -ErrorAction.

    .PARAMETER Provider
    The parameters as they are in this provider, such as Registry. The default is FileSystem.

    .PARAMETER Content
    A content folder to read, in place of the snapshot that Update-Atlas takes.

    .EXAMPLE
    Get-AtlasParameter Copy-Item -Mandatory

    Shows what each parameter set of Copy-Item needs.

    .EXAMPLE
    Get-Command -Noun Process | Get-AtlasParameter | Where-Object ByValue

    Finds what can be piped into the commands for processes.

    .EXAMPLE
    (Get-AtlasParameter Get-FileHash -Name Algorithm)[0].Values

    Lists the values that a parameter accepts.

    .INPUTS
    System.String, System.Management.Automation.CommandInfo

    .OUTPUTS
    CmdletAtlas.Parameter

    .LINK
    Get-AtlasSyntax

    .LINK
    Find-AtlasParameter
    #>
    [CmdletBinding(PositionalBinding = $false)]
    [OutputType('CmdletAtlas.Parameter')]
    param(
        [Parameter(Mandatory, Position = 0, ValueFromPipeline)]
        [SupportsWildcards()]
        [psobject[]]$Command,

        [Parameter(Position = 1)]
        [SupportsWildcards()]
        [ValidateNotNullOrEmpty()]
        [string[]]$Name,

        [switch]$Mandatory,

        [switch]$Common,

        [ValidateNotNullOrEmpty()]
        [string]$Provider,

        [ValidateNotNullOrEmpty()]
        [string]$Content
    )
    begin { $names = [Collections.Generic.List[string]]::new() }
    process { foreach ($item in $Command) { $names.Add((ConvertTo-CommandName $item)) } }
    end {
        $flags = @(
            if ($Mandatory) { '--mandatory' }
            if ($Common) { '--common' }
            if ($Provider) { "--provider=$Provider" }
        )
        foreach ($pattern in $(if ($Name) { $Name } else { '' })) {
            $filter = @(if ($pattern) { "--parameter=$pattern" })
            foreach ($record in Get-ShowRecord $PSCmdlet $names $Content ($flags + $filter)) {
                if (-not $record.parameter) { continue }
                [pscustomobject]@{
                    PSTypeName         = 'CmdletAtlas.Parameter'
                    Module             = $record.module
                    Command            = $record.command
                    Set                = $record.set
                    DefaultSet         = $record.defaultSet
                    Name               = $record.parameter
                    Type               = $record.type
                    Position           = [Nullable[int]]$record.position
                    Mandatory          = $record.mandatory
                    ByValue            = $record.byValue
                    ByPropertyName     = $record.byPropertyName
                    RemainingArguments = $record.remainingArguments
                    Wildcards          = $record.wildcards
                    Aliases            = [string[]]$record.aliases
                    Shortest           = $record.shortest
                    Default            = $record.default
                    Values             = [string[]]$record.values
                    Suggestions        = [string[]]$record.suggestions
                    Rules              = [string[]]$record.rules
                    Dynamic            = $record.dynamic
                    Provider           = $record.provider
                    Common             = $record.common
                    Hidden             = $record.hidden
                    Obsolete           = $record.obsolete
                    Description        = $record.description
                }
            }
        }
    }
}

function Get-AtlasSyntax {
    <#
    .SYNOPSIS
    Gets the syntax of a command, one line for each parameter set.

    .DESCRIPTION
    Gives the lines that Get-Command -Syntax prints, each as a string of its own. They come from the snapshot, so the
    command's module is not imported.

    .PARAMETER Command
    A name, an alias, Module\Name or a wildcard pattern. It also takes what Get-Command and the other Atlas commands give.

    .PARAMETER Provider
    The syntax as it is in this provider, such as Registry. The default is FileSystem.

    .PARAMETER Content
    A content folder to read, in place of the snapshot that Update-Atlas takes.

    .EXAMPLE
    Get-AtlasSyntax gci

    Shows the syntax of Get-ChildItem, by its alias.

    .EXAMPLE
    Find-AtlasCommand unzip -First 1 | Get-AtlasSyntax

    Finds the command for a task, and shows how it is called.

    .INPUTS
    System.String, System.Management.Automation.CommandInfo

    .OUTPUTS
    System.String

    .LINK
    Get-AtlasParameter
    #>
    [CmdletBinding(PositionalBinding = $false)]
    [OutputType([string])]
    param(
        [Parameter(Mandatory, Position = 0, ValueFromPipeline)]
        [SupportsWildcards()]
        [psobject[]]$Command,

        [ValidateNotNullOrEmpty()]
        [string]$Provider,

        [ValidateNotNullOrEmpty()]
        [string]$Content
    )
    begin { $names = [Collections.Generic.List[string]]::new() }
    process { foreach ($item in $Command) { $names.Add((ConvertTo-CommandName $item)) } }
    end {
        $flags = @('--syntax'; if ($Provider) { "--provider=$Provider" })
        foreach ($record in Get-ShowRecord $PSCmdlet $names $Content $flags) {
            if ($record.syntax) { $record.syntax }
        }
    }
}

function Show-AtlasCommand {
    <#
    .SYNOPSIS
    Opens the page of a command in the browser.

    .DESCRIPTION
    Opens the page from the site's folder, so it needs no server and no network. It also opens topics.

    .PARAMETER Command
    A name, an alias, Module\Name or a wildcard pattern. It also takes what Get-Command and the other Atlas commands give.

    .PARAMETER Content
    A content folder to read, in place of the snapshot that Update-Atlas takes.

    .PARAMETER Out
    The folder of the site. With -Content, the default is the folder named dist beside it.

    .PARAMETER PassThru
    Also gives the file of each page.

    .EXAMPLE
    Show-AtlasCommand Invoke-RestMethod

    Opens the page of one command.

    .EXAMPLE
    Find-AtlasCommand unzip an archive -First 1 | Show-AtlasCommand

    Opens the page of the best command for a task.

    .INPUTS
    System.String, System.Management.Automation.CommandInfo

    .OUTPUTS
    System.IO.FileInfo
    With -PassThru.

    .LINK
    Update-Atlas
    #>
    [CmdletBinding(PositionalBinding = $false, SupportsShouldProcess, ConfirmImpact = 'Low')]
    [OutputType([IO.FileInfo])]
    param(
        [Parameter(Mandatory, Position = 0, ValueFromPipeline)]
        [SupportsWildcards()]
        [psobject[]]$Command,

        [ValidateNotNullOrEmpty()]
        [string]$Content,

        [ValidateNotNullOrEmpty()]
        [string]$Out,

        [switch]$PassThru
    )
    begin { $names = [Collections.Generic.List[string]]::new() }
    process { foreach ($item in $Command) { $names.Add((ConvertTo-CommandName $item)) } }
    end {
        if ($Content -and -not $Out) { $Out = [IO.Path]::GetFullPath([IO.Path]::Combine((Resolve-UserPath $Content), '..', 'dist')) }
        $flags = @('--page'; if ($Out) { "--out=$(Resolve-UserPath $Out)" })
        foreach ($record in Get-ShowRecord $PSCmdlet $names $Content $flags) {
            if ($PSCmdlet.ShouldProcess($record.path, 'Open')) { Invoke-Item -LiteralPath $record.path -Confirm:$false }
            if ($PassThru) { [IO.FileInfo]$record.path }
        }
    }
}
