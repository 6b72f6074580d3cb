#!/usr/bin/env bash
# Fails if a public type or member of the last release is gone or has changed, in any assembly under src.
set -euo pipefail
# shellcheck source=scripts/environment.sh
source "$(dirname "${BASH_SOURCE[0]}")/environment.sh"
cd "$root"

release=f0fd7d3
baseline=$root/artifacts/api/$release

fail() { echo "Public API: $1" >&2; exit 1; }

# The tool refers to every other project, so its output folder holds all the assemblies.
build() {
  local log
  log=$(dotnet build "$1/src/Cli" --configuration Release -nodeReuse:false "${@:2}" 2>&1 </dev/null) || fail "$log"
}

if [[ ! -d $baseline ]]; then
  git cat-file -e "$release^{commit}" 2>/dev/null || fail "this clone lacks the release, $release; run: git fetch --unshallow"
  checkout=$(mktemp -d)
  trap 'rm -rf "$checkout"' EXIT
  git archive "$release" | tar -x -C "$checkout"
  build "$checkout" -p:RunAnalyzers=false
  mkdir -p "$checkout/assemblies" "$root/artifacts/api"
  cp "$checkout"/artifacts/bin/Cli/release/Likewise.*.dll "$checkout/assemblies"
  mv "$checkout/assemblies" "$baseline"
fi

build "$root"
dotnet tool restore >/dev/null
released=("$baseline"/*.dll)
current=("${released[@]/#"$baseline"/$root/artifacts/bin/Cli/release}")
commas() { local IFS=,; echo "$*"; }
dotnet apicompat --left "$(commas "${released[@]}")" --right "$(commas "${current[@]}")" --enable-rule-cannot-change-parameter-name ||
  fail "a program written against $release would break"
echo "Public API: ${#released[@]} assemblies keep all that $release had"
