#!/usr/bin/env bash
# With no arguments: builds ssweep, makes a million 4-ports, and runs the main job on them.
# With arguments: builds if a source has changed, and passes them to ssweep.
set -euo pipefail
root=$(cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)
app="$root/artifacts/ssweep"

if [ ! -f "$app/.built" ] || [ -n "$(find "$root/src" "$root"/Directory.*.props -type f -newer "$app/.built" -print -quit)" ]; then
  command -v dotnet >/dev/null || { echo "error: the .NET 10 SDK is needed, and 'dotnet' is not on the PATH" >&2; exit 3; }
  echo "Building ssweep..." >&2
  dotnet publish "$root/src/ScatterSweep.Cli" --use-current-runtime --output "$app" \
    --nologo --verbosity quiet --disable-build-servers -p:RunAnalyzers=false >&2 || exit 3
  touch "$app/.built"
fi

[ $# -eq 0 ] || exec dotnet "$app/ssweep.dll" "$@"

cd "$root"
echo "== Making the dataset: examples/demo/couplers.toml"
dotnet "$app/ssweep.dll" run examples/demo/couplers.toml --output demo/couplers.parquet --overwrite
echo
echo "== The main job: examples/demo/main.toml"
dotnet "$app/ssweep.dll" run examples/demo/main.toml --output demo/checked.parquet --overwrite --report demo/report.html
