@{
    RootModule           = 'CmdletAtlas.psm1'
    ModuleVersion        = '0.1.0'
    GUID                 = '984ce504-e730-4726-b3ec-595ea530a7fb'
    Author               = 'Cmdlet Atlas'
    Description          = 'Looks up commands and parameters in a Cmdlet Atlas snapshot, as objects, from any folder.'
    PowerShellVersion    = '5.1'
    CompatiblePSEditions = @('Core', 'Desktop')
    FormatsToProcess     = @('CmdletAtlas.Format.ps1xml')
    FunctionsToExport    = @(
        'Find-AtlasCommand'
        'Find-AtlasParameter'
        'Get-AtlasParameter'
        'Get-AtlasSyntax'
        'Show-AtlasCommand'
        'Update-Atlas'
    )
    CmdletsToExport      = @()
    VariablesToExport    = @()
    AliasesToExport      = @()
}
