#!/usr/bin/env bash
# Installs the S3 server that the service's tests start, into artifacts/tools.
set -euo pipefail
folder=$(cd "$(dirname "$0")/.." && pwd)/artifacts/tools/s3rver
[ -f "$folder/installed" ] && exit 0

# Not in scripts/packages, because Debian's npm would displace a Node.js that came with its own.
if ! command -v npm >/dev/null; then
  sudo=$([ "$(id -u)" = 0 ] || echo sudo)
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends npm
fi

mkdir -p "$folder"
npm install --prefix "$folder" --ignore-scripts --no-audit --no-fund --loglevel error s3rver@3.7.1
touch "$folder/installed"
