#!/usr/bin/env pwsh
# With no arguments: builds ssweep, makes a million 4-ports, and runs the main job on them.
# With arguments: builds if a source has changed, and passes them to ssweep.
$app = Join-Path $PSScriptRoot 'artifacts/ssweep'
$stamp = Join-Path $app '.built'
$ssweep = Join-Path $app 'ssweep.dll'

if (-not (Get-Command dotnet -ErrorAction SilentlyContinue)) {
  [Console]::Error.WriteLine("error: the .NET 10 SDK is needed, and 'dotnet' is not on the PATH")
  exit 3
}

# The time of a file that does not exist is in 1601.
$built = [IO.File]::GetLastWriteTimeUtc($stamp)
$sources = @(Get-ChildItem -LiteralPath (Join-Path $PSScriptRoot 'src') -Recurse -File) + @(Get-ChildItem -LiteralPath $PSScriptRoot -Filter 'Directory.*.props')
if ($sources | Where-Object { $_.LastWriteTimeUtc -gt $built }) {
  [Console]::Error.WriteLine('Building ssweep...')
  dotnet publish (Join-Path $PSScriptRoot 'src/ScatterSweep.Cli') --use-current-runtime --output $app `
    --nologo --verbosity quiet --disable-build-servers '-p:RunAnalyzers=false' | ForEach-Object { [Console]::Error.WriteLine($_) }
  if ($LASTEXITCODE) { exit 3 }
  [IO.File]::WriteAllText($stamp, '')
}

if ($args.Count) {
  # PowerShell reads passive,reciprocal as an array.
  $words = @($args | ForEach-Object { $_ -join ',' })
  dotnet $ssweep @words
  exit $LASTEXITCODE
}

Push-Location -LiteralPath $PSScriptRoot
try {
  '== Making the dataset: examples/demo/couplers.toml'
  dotnet $ssweep run examples/demo/couplers.toml --output demo/couplers.parquet --overwrite
  if ($LASTEXITCODE) { exit $LASTEXITCODE }
  ''
  '== The main job: examples/demo/main.toml'
  dotnet $ssweep run examples/demo/main.toml --output demo/checked.parquet --overwrite --report demo/report.html
  exit $LASTEXITCODE
}
finally {
  Pop-Location
}
