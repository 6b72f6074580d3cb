#!/usr/bin/env bash
# Runs the NuGet's tests and the engine's vector kernels as linux-arm64 under qemu, and compares sample pictures with this machine's.
# The tests that run the networks many times are left out, unless the argument is all-tests: qemu is fifty times slower.
set -euo pipefail
# shellcheck source=scripts/environment.sh
source "$(dirname "${BASH_SOURCE[0]}")/environment.sh"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

dotnet publish "$root/tests/Arm" --configuration Release --runtime linux-arm64 --self-contained --output "$work/app" -nodeReuse:false \
  -p:RunAnalyzers=false -p:ArtifactsPath="$root/artifacts/for-arm" >"$work/build.log" 2>&1 </dev/null || { cat "$work/build.log" >&2; exit 1; }
dotnet build "$root/tests/Arm" --configuration Release -nodeReuse:false >"$work/build.log" 2>&1 </dev/null || { cat "$work/build.log" >&2; exit 1; }

# Code pages stay writable, since qemu translates them anew whenever their protection changes.
on_arm() {
  DOTNET_EnableWriteXorExecute=0 qemu-aarch64-static -cpu cortex-a72 -L /usr/aarch64-linux-gnu "$work/app/Likewise.Arm" "$@"
}

mkdir "$work/inputs"
for picture in "$root"/samples/{guided,text,dynamic-text,artistic,appearance,portrait}/*.{png,jpg}; do
  name=${picture#"$root/samples/"} name=${name%.*}
  [[ ! -e $picture ]] || convert "$picture" -resize 192x -depth 8 "rgba:$work/inputs/${name/\//-}"
done
ffmpeg -v error -nostdin -i "$root/samples/dynamic-text/style.mp4" -vf scale=192:-1 -frames:v 8 -c:v rawvideo -pix_fmt rgba -f image2 \
  "$work/inputs/dynamic-text-style-%d"

dotnet "$root/artifacts/bin/Arm/release/Likewise.Arm.dll" pixels "$work/inputs" "$work/here"
on_arm pixels "$work/inputs" "$work/arm" &
painter=$!
status=0
on_arm "${1:-tests}" Likewise.StyleBlit.Tests Likewise.Engine.Tests.{Search.KernelTests,Filters,Flow} || status=1
wait $painter
diff --recursive --brief "$work/here" "$work/arm"
echo "On ARM: the same pixels in $(find "$work/arm" -type f | wc -l) samples"
exit $status
