#!/usr/bin/env bash
# Packs the dotnet tool, installs it outside the checkout, and runs every method and the service from there.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap '[[ -z ${service:-} ]] || { kill "$service"; wait "$service"; }; rm -rf "$scratch"' EXIT

dotnet pack "$root/src/Cli/Cli.csproj" --configuration Release --output "$scratch/feed" -nodeReuse:false --verbosity quiet \
  -p:CompileAhead=true -p:RunAnalyzers=false -p:ArtifactsPath="$root/artifacts/for-app"
cd "$scratch"
dotnet tool install likewise --tool-path tool --source feed >/dev/null
for notice in LICENSE.txt THIRD-PARTY-NOTICES.md 'licenses/magick*/Notice.txt' 'licenses/hangfire.core/*/COPYING.LESSER' 'licenses/npgsql/*.xml'; do
  [[ -n $(find tool -path "*/$notice") ]]
done
tool/likewise samples -o pictures
for sample in "$root"/samples/*/sample.json; do
  test -s pictures/"$(basename "$(dirname "$sample")")".*
done

# The libraries of a job are compiled ahead, as its own code is.
DOTNET_JitStdOutFile=compiled.txt DOTNET_JitDisasmSummary=1 tool/likewise text --preset flame --text Hi -o word.png
grep -q 'JIT compiled' compiled.txt
if grep -E 'JIT compiled (SkiaSharp.SKCodec|HarfBuzzSharp.Buffer):' compiled.txt; then exit 1; fi

# An SVG is drawn by a child process, which the tool must carry and find.
echo '<svg viewBox="0 0 9 9"><rect x="4" y="1" width="1" height="7"/></svg>' >bar.svg
tool/likewise text --preset flame --target bar.svg -o bar.png

# Without ffmpeg, the methods that need none still give their pictures, and the others say what is missing.
if PATH=$scratch/bare "$(command -v dotnet)" "$(find tool -name Likewise.Cli.dll)" samples -o stills 2>missing.log; then exit 1; fi
test -s stills/text.png
grep -q '^likewise: video: .*package ffmpeg' missing.log

url=http://127.0.0.1:$((20000 + $$ % 10000))
tool/likewise serve --urls "$url" --data data >service.log 2>&1 &
service=$!
curl --silent --fail --retry 60 --retry-delay 1 --retry-all-errors "$url/health/ready" >/dev/null || { cat service.log >&2; exit 1; }
[[ $(curl --silent --fail "$url/") == *'<title>Likewise'* ]]
auth="Authorization: Bearer $(tool/likewise keys show --data data)"
curl --silent --show-error --fail -H "$auth" "$url/v1/jobs/text" -F preset=flame -F text=Hello -H 'Accept: image/png' -o served.png
tool/likewise text --preset flame --text Hello -o direct.png
cmp served.png direct.png
echo "The packed tool runs every method and the service."
