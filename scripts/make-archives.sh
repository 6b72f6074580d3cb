#!/usr/bin/env bash
# Makes an archive that needs no .NET for each platform named, or for all four, in artifacts/archives.
set -euo pipefail
# shellcheck source=scripts/environment.sh
source "$(dirname "${BASH_SOURCE[0]}")/environment.sh"
(($#)) || set -- win-x64 osx-arm64 linux-x64 linux-arm64
require_sdk
command -v zip >/dev/null || install_packages zip
mkdir -p "$root/artifacts/archives"
cd "$root/artifacts/archives"

for platform; do
  name=likewise-$platform
  rm -rf "$name" "$name.zip" "$name.tar.gz"
  dotnet publish "$root/src/Cli/Cli.csproj" --configuration Release --runtime "$platform" --self-contained --output "$name/app" \
    -nodeReuse:false --verbosity quiet -p:RunAnalyzers=false -p:CompileAhead=true -p:AnyProcessor=true \
    -p:ArchiveFolder="$PWD/$name" -p:ArtifactsPath="$root/artifacts/for-archives" >&2
  cp "$name"/app/{LICENSE.txt,THIRD-PARTY-NOTICES.md} "$name"
  cp "$root/deploy/archive-readme.txt" "$name/README.txt"
  if [[ $platform == win-* ]]; then
    zip --quiet --recurse-paths "$name.zip" "$name"
  else
    tar --create --gzip --owner=0 --group=0 --file "$name.tar.gz" "$name"
  fi
  rm -rf "$name"
  echo "$PWD/$name".*
done
