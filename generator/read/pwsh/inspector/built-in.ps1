# The functions that every session starts with, such as Clear-Host. They are in no module, and are reported with
# Microsoft.PowerShell.Core, whose help has them.

function Get-BuiltInFunction {
    # Windows also has a function for each drive letter, from A: to Z:.
    $names = @(foreach ($entry in [initialsessionstate]::CreateDefault2().Commands) {
        if ($entry.CommandType -eq 'Function' -and $entry.Name -notlike '?:') { $entry.Name }
    })
    foreach ($function in $ExecutionContext.InvokeCommand.GetCommands('*', 'Function', $true)) {
        if ($names -contains $function.Name) { @{ Name = $function.Name; Info = $function } }
    }
}

# No module has the target of these aliases: a built-in function, or a program, as md runs mkdir outside Windows.
function Read-BuiltInFunctionAlias([object[]]$BuiltIn) {
    $functions = @(Get-BuiltInFunction).Name
    foreach ($alias in $BuiltIn) {
        if ($alias.Definition -in $functions -or $alias.Definition -notlike '*-*') {
            @{ name = $alias.Name; definition = $alias.Definition; origin = 'module' }
        }
    }
}
