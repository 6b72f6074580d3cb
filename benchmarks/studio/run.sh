#!/usr/bin/env bash
# Times the studio in Chromium against `likewise serve` on loopback: benchmarks/studio/run.sh [typing] [camera]
# `run.sh app` times samples/Camera instead, once scripts/build-camera.sh has built it.
# LIKEWISE_CHROMIUM names the browser.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$here/../..
url=http://127.0.0.1:${PORT:-8097}/

[[ -d $here/node_modules ]] || npm ci --prefix "$here" --ignore-scripts --no-audit --no-fund --loglevel error
"$root/likewise" --version >/dev/null
scratch=$(mktemp -d)
"$root/likewise" serve --urls "$url" --data "$scratch/data" >"$scratch/log" 2>&1 &
service=$!
trap 'kill $service 2>/dev/null || true; wait $service; rm -rf "$scratch"' EXIT

# The sample's sitter sways before the camera, at 30 frames a second.
ffmpeg -v error -loop 1 -framerate 30 -i "$root/samples/portrait/target.jpg" -frames:v 60 -pix_fmt yuv420p \
  -vf 'scale=420:-2,pad=720:560:150:0:0xc9ccd4,crop=640:480:40+30*sin(2*PI*n/60):40' "$scratch/camera.y4m"
curl -fs --retry 60 --retry-delay 1 --retry-connrefused "${url}health/ready" >/dev/null
link=$("$root/likewise" keys show --link --data "$scratch/data")
SERVICE_PID=$service node "$here/measure.js" "$link" "${LIKEWISE_CHROMIUM:-$(command -v chromium)}" "$scratch/camera.y4m" "$@"
