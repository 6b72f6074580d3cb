#!/usr/bin/env bash
# Builds samples/Camera on the packed Likewise.StyleBlit, as static files: scripts/build-camera.sh [--interpreted] [FOLDER]
# It needs `dotnet workload install wasm-tools`. With --interpreted it does not, and the app is about five times as slow.
# `./likewise serve` offers the default folder at /camera.
set -euo pipefail
# shellcheck source=scripts/environment.sh
source "$(dirname "${BASH_SOURCE[0]}")/environment.sh"

is_compiled=true
if [[ ${1:-} == --interpreted ]]; then is_compiled=false; shift; fi
folder=${1:-$root/artifacts/app/camera}
if (($# > 1)) || [[ $folder == -* ]]; then
  echo "Usage: scripts/build-camera.sh [--interpreted] [FOLDER]" >&2
  exit 2
fi
if [[ -n $(ls -A "$folder" 2>/dev/null) && ! -e $folder/scripts/app/device-camera.js ]]; then
  echo "$folder would be replaced, but is neither empty nor an earlier build." >&2
  exit 2
fi

require_sdk
[[ -d $root/artifacts/face-models ]] || install_npm
work=$(mktemp -d)
trap 'rm -rf "${unpacked:-}" "$work"' EXIT
# shellcheck source=scripts/pack-styleblit.sh
source "$root/scripts/pack-styleblit.sh"
with_package dotnet publish "$root/samples/Camera" --output "$work/published" -p:ArtifactsPath="$work/artifacts" \
  -p:RunAOTCompilation=$is_compiled || fail "$(cat "$work/build.log")"

site=$work/published/wwwroot
(cd "$root/src/Api/wwwroot" && tar -c icon.svg styles/{base,camera}.css scripts/{dom,icons}.js scripts/camera/{camera,feed,recording}.js) |
  tar -xm -C "$site"
cp -R "$root/src/Methods/Presets/portrait" "$site/presets"
cp "$root/LICENSE" "$site/notices/likewise.txt"
(
  cd "$site"
  ls "$root/src/Methods/Presets/portrait" >presets/names.txt
  # A server may answer for index.html with a redirection, so the service worker asks for the folder instead.
  files=$(find . -type f ! -name index.html ! -name service-worker.js | sort)
  echo "$files" >files.txt
  build=$(xargs cat index.html <files.txt | cksum | tr ' ' -)
  sed "s/{build}/$build/" "$root/samples/Camera/wwwroot/service-worker.js" >service-worker.js
  find . -type f ! -name '*.jpg' ! -name '*.png' -size +2 -exec gzip -9 --keep {} +
)

mkdir -p "$folder"
find "$folder/" -mindepth 1 -delete
cp -R "$site/." "$folder"
echo "The camera app is in $folder" >&2
