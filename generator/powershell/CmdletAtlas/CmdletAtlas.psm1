# All logic is in the cmdlet-atlas program ("the bin"). These commands pass it arguments, and turn its JSON into
# objects.
# A field that the JSON leaves out is read as $null, whatever mode the session is in.
Set-StrictMode -Version 1

. "$PSScriptRoot/bin.ps1"
. "$PSScriptRoot/lookup.ps1"
. "$PSScriptRoot/find.ps1"
. "$PSScriptRoot/update.ps1"
. "$PSScriptRoot/completion.ps1"
