#!/usr/bin/env bash
# Installs the S3 server that the service's tests start, into artifacts/tools.
set -euo pipefail
# shellcheck source=scripts/environment.sh
source "$(dirname "${BASH_SOURCE[0]}")/environment.sh"
install_npm
folder=$root/artifacts/tools/s3rver
[ -f "$folder/installed" ] && exit 0

mkdir -p "$folder"
npm install --prefix "$folder" --ignore-scripts --no-audit --no-fund --loglevel error s3rver@3.7.1
touch "$folder/installed"
