#!/usr/bin/env bash
# Type-checks and lints the scripts of the studio and of samples/Camera, with the packages that scripts/studio locks.
# Arguments go to ESLint, as in: --fix
set -euo pipefail
# shellcheck source=scripts/environment.sh
source "$(dirname "${BASH_SOURCE[0]}")/environment.sh"
cd "$root"
install_npm

tools=scripts/studio
[[ $tools/node_modules/.package-lock.json -nt $tools/package-lock.json ]] ||
  npm ci --prefix "$tools" --ignore-scripts --no-audit --no-fund --loglevel error

status=0
for project in "$tools" samples/Camera/tsconfig*.json; do
  "$tools/node_modules/.bin/tsc" --project "$project" || status=1
done
"$tools/node_modules/.bin/eslint" --config "$tools/eslint.config.js" --max-warnings 0 "$@" src/Api/wwwroot/scripts \
  samples/Camera/wwwroot tests/Newcomer.Tests/Studio/*.js benchmarks/studio/*.js tests/Clients/*.js || status=1
exit $status
