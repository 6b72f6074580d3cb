#!/usr/bin/env bash
# Installs the generators that scripts/check-clients.sh runs: two into artifacts/tools, and those that tests/Clients locks.
set -euo pipefail
# shellcheck source=scripts/environment.sh
source "$(dirname "${BASH_SOURCE[0]}")/environment.sh"
cd "$root"
install_npm

[[ -x artifacts/tools/nswag ]] || dotnet tool install NSwag.ConsoleCore --version 14.8.0 --tool-path artifacts/tools
[[ -x artifacts/tools/kiota ]] || dotnet tool install Microsoft.OpenApi.Kiota --version 1.38.0 --tool-path artifacts/tools
[[ tests/Clients/node_modules/.package-lock.json -nt tests/Clients/package-lock.json ]] ||
  npm ci --prefix tests/Clients --ignore-scripts --no-audit --no-fund --loglevel error
