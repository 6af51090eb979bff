# A manifest may hold conditions and build tokens, so only the keys that are needed are worked out.
function Read-Key([IO.FileInfo]$Manifest, [string]$Key) {
  $tree = [Management.Automation.Language.Parser]::ParseFile($Manifest.FullName, [ref]$null, [ref]$null)
  $pair = $tree.FindAll({ $args[0] -is [Management.Automation.Language.HashtableAst] }, $true).KeyValuePairs |
    Where-Object { $_.Item1.Value -eq $Key } | Select-Object -First 1
  if (-not $pair) { return }
  $value = [Management.Automation.Language.Parser]::ParseInput($pair.Item2.Extent.Text, $Manifest.FullName, [ref]$null, [ref]$null)
  try { & $value.GetScriptBlock() } catch { Write-Host "::warning::$Key of $($Manifest.Name) cannot be read: $_" }
}
# The config may hold comments, which only PowerShell 7 reads.
$readConfig = { (Get-Content -Raw cmdlet-atlas.config.json | ConvertFrom-Json).module }
$configured = if ($PSEdition -eq 'Core') { & $readConfig } else { pwsh -NoProfile -Command $readConfig }
$own = @($configured | Where-Object { $_ -and (Test-Path -LiteralPath $_) } |
    ForEach-Object { Get-ChildItem -LiteralPath $_ -File } | Where-Object Extension -eq .psd1)
$local = $own + @(Get-ChildItem -Recurse -File | Where-Object {
    $_.Name -eq "$($_.Directory.Name).psd1" -and (Resolve-Path -Relative -LiteralPath $_) -notmatch '[\\/](tests?|examples?|archives?)[\\/]' })
$manifests = [Collections.Generic.List[IO.FileInfo]]$own
for ($at = 0; $at -lt $manifests.Count; $at++) {
  $external = Read-Key $manifests[$at] ExternalModuleDependencies
  foreach ($required in Read-Key $manifests[$at] RequiredModules) {
    $name = if ($required -is [hashtable]) { $required.ModuleName } else { $required }
    if (-not $name -or $name -in $external -or $name -match '[\\/]|\.(ps[dm]1|dll)$') { continue }
    # Modules of this repository find each other, and are never fetched.
    if ($here = $local | Where-Object BaseName -eq $name | Select-Object -First 1) {
      $env:PSModulePath = $here.Directory.Parent.FullName + [IO.Path]::PathSeparator + $env:PSModulePath
      if ($here.FullName -notin $manifests.FullName) { $manifests.Add($here) }
      continue
    }
    $version = @{}
    if ($required.ModuleVersion) { $version.MinimumVersion = $required.ModuleVersion }
    if ($required.MaximumVersion) { $version.MaximumVersion = $required.MaximumVersion -replace '\*', '999999' }
    if ($required.RequiredVersion) { $version = @{ RequiredVersion = $required.RequiredVersion } }
    try {
      if (Get-Module -ListAvailable -FullyQualifiedName $required) { continue }
      Install-Module -Name $name @version -Scope CurrentUser -Force -AllowClobber
    }
    catch { Write-Host "::warning::$name could not be installed: $_" }
  }
}
# In Windows PowerShell, >> would write UTF-16.
[IO.File]::AppendAllText($env:GITHUB_ENV, "PSModulePath=$env:PSModulePath`n")
