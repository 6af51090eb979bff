function New-Completion([string]$Text, [string]$Tip) {
    # Without quotes, a value such as 007 or 1kb would be read as a number.
    $escaped = [Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($Text)
    $typed = if ($Text -match '^[\p{L}_][\w.\\-]*\z') { $Text } else { "'$escaped'" }
    [Management.Automation.CompletionResult]::new($typed, $Text, 'ParameterValue', $Tip)
}

# Nothing may be shown while the user types, so a failure only offers nothing.
function Get-Completion([string]$Subject, [string]$Typed, [Collections.IDictionary]$Bound) {
    $commands = @(if ($Subject -in 'parameter', 'provider') { foreach ($one in $Bound['Command']) { ConvertTo-CommandName $one } })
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
        # Given nothing, PowerShell would offer file names, and on $null or an empty text it throws.
        $same = if ($Typed) { $Typed } else { ' ' }
        [Management.Automation.CompletionResult]::new($same, $same, 'Text', 'Nothing in the snapshot matches.')
    }
}

# These name what is installed, which the snapshot may not have yet.
foreach ($parameter in 'Module', 'Exclude') {
    Register-ArgumentCompleter -CommandName Update-Atlas -ParameterName $parameter -ScriptBlock {
        param($CommandName, $ParameterName, $Typed)
        $names = Get-Module -ListAvailable -Name "$($Typed.Trim("'"))*" | ForEach-Object Name | Sort-Object -Unique
        foreach ($name in $names) { New-Completion $name $name }
    }
}
