function New-Completion([string]$Text, [string]$Tip) {
    # Without quotes, a value such as 007 or 1kb would be read as a number.
    $escaped = [Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($Text)
    $typed = if ($Text -match '^[\p{L}_][\w.\\-]*\z') { $Text } else { "'$escaped'" }
    [Management.Automation.CompletionResult]::new($typed, $Text, 'ParameterValue', $Tip)
}

# A failure gives no completions and no message, because nothing may be printed while the user types.
function Get-Completion([string]$Subject, [string]$Typed, [Collections.IDictionary]$Bound) {
    $commands = @(if ($Subject -in 'parameter', 'provider') { foreach ($given in $Bound['Command']) { ConvertTo-CommandName $given } })
    $arguments = @('complete', '--quiet', (Get-FolderArgument $Bound['Content']), '--', $Subject, $Typed.Trim('''"'); $commands)
    foreach ($offer in (Invoke-Bin $arguments { }).Records) { New-Completion $offer.text $offer.tip }
}

$script:Subjects = @{ Command = 'command'; Name = 'parameter'; Module = 'module'; Type = 'type'; Value = 'value'; Provider = 'provider' }
$lookups = 'Get-AtlasParameter', 'Get-AtlasSyntax', 'Show-AtlasCommand', 'Find-AtlasParameter', 'Find-AtlasCommand'

foreach ($parameter in $script:Subjects.Keys) {
    Register-ArgumentCompleter -CommandName $lookups -ParameterName $parameter -ScriptBlock {
        param($CommandName, $ParameterName, $Typed, $Ast, $Bound)
        $offers = Get-Completion $script:Subjects[$ParameterName] $Typed $Bound
        if ($offers) { return $offers }
        # Offer the typed text itself. Without any result PowerShell offers file names, and it throws on $null or an
        # empty string.
        $same = if ($Typed) { $Typed } else { ' ' }
        [Management.Automation.CompletionResult]::new($same, $same, 'Text', 'Nothing in the snapshot matches.')
    }
}

# Update-Atlas completes installed modules, which the snapshot may not have yet.
foreach ($parameter in 'Module', 'Exclude') {
    Register-ArgumentCompleter -CommandName Update-Atlas -ParameterName $parameter -ScriptBlock {
        param($CommandName, $ParameterName, $Typed)
        $names = Get-Module -ListAvailable -Name "$($Typed.Trim("'"))*" | ForEach-Object Name | Sort-Object -Unique
        foreach ($name in $names) { New-Completion $name $name }
    }
}
