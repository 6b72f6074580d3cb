#!/usr/bin/env bash
# Runs the engine's tests in a debug build, whose assertions check every unsafe access. It is optimised, or it would take minutes.
set -euo pipefail
# shellcheck source=scripts/environment.sh
source "$(dirname "${BASH_SOURCE[0]}")/environment.sh"

dotnet test "$root/tests/Engine.Tests" --configuration Debug -p:Optimize=true -p:RunAnalyzers=false -nodeReuse:false \
  --logger trx --results-directory "$root/artifacts/test-results" </dev/null
