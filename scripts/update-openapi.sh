#!/usr/bin/env bash
# Rewrites openapi/likewise.json from the routes and the catalog.
set -euo pipefail
cd "$(dirname "$0")/.."
UPDATE_OPENAPI=1 dotnet test tests/Service.Tests --configuration Release --filter OpenApiTests
