#!/usr/bin/env bash
# Packs Likewise.StyleBlit, publishes samples/CameraLoop against the package outside the checkout, and runs it.
# With a folder as its argument, it keeps the app and its inputs there.
set -euo pipefail
# shellcheck source=scripts/environment.sh
source "$(dirname "${BASH_SOURCE[0]}")/environment.sh"

work=$(realpath -m "${1:-$(mktemp -d)}")
mkdir -p "$work"
# A version of its own, or NuGet would take an earlier run's package from its cache.
version=0.0.0-check.$(date +%s).$$
packages=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: *//')
keep=${1:-}
trap 'rm -rf "$packages/likewise.styleblit/$version"; [[ -n $keep ]] || rm -rf "$work"' EXIT

fail() { echo "StyleBlit package: $1" >&2; exit 1; }
quietly() { "$@" --configuration Release -nodeReuse:false >"$work/build.log" 2>&1 </dev/null; }
publish() {
  local name=$1
  shift
  rm -rf "$work/source"
  cp -r "$root/samples/CameraLoop" "$work/source"
  quietly dotnet publish "$work/source" --output "$work/$name" \
    -p:StyleBlitVersion="$version" -p:RestoreAdditionalProjectSources="$work/feed" "$@"
}

quietly dotnet pack "$root/src/StyleBlit" --output "$work/feed" -p:PackageVersion="$version" -p:ArtifactsPath="$work/artifacts" ||
  fail "$(cat "$work/build.log")"
publish managed || fail "$(cat "$work/build.log")"

unpacked=$packages/likewise.styleblit/$version
[[ -f $unpacked/lib/net8.0/Likewise.StyleBlit.dll ]] || fail "it has no library for net8.0"
! grep -q '<dependency ' "$unpacked/likewise.styleblit.nuspec" || fail "it has a dependency"
[[ ! -e $unpacked/runtimes ]] || fail "it has native code"

kind="Native AOT"
if ! publish app --use-current-runtime -p:PublishAot=true; then
  # Only a missing compiler or linker is a reason to fall back. A trimming or AOT warning is a fault of ours.
  ! grep -qE 'error IL[0-9]+' "$work/build.log" || fail "$(cat "$work/build.log")"
  kind=trimmed
  publish app --use-current-runtime --self-contained -p:PublishTrimmed=true || fail "$(cat "$work/build.log")"
fi

cd "$work"
ffmpeg -v error -y -i "$root/samples/portrait/style.jpg" -f rawvideo -pix_fmt rgba painting.rgba </dev/null
ffmpeg -v error -y -loop 1 -i "$root/samples/portrait/target.jpg" -frames:v 40 \
  -vf 'rotate=0.15*sin(n/8):c=gray,noise=alls=5:allf=t,scale=out_range=tv' -f rawvideo -pix_fmt nv12 camera.nv12 </dev/null
app/CameraLoop convert "${LIKEWISE_FACE_CASCADE:-/usr/share/opencv4/haarcascades/haarcascade_frontalface_alt2.xml}" \
  "${LIKEWISE_FACE_PREDICTOR:-/usr/share/dlib/shape_predictor_68_face_landmarks.dat}" faces.lwfaces
app/CameraLoop prepare faces.lwfaces painting.rgba 768x1024 oil.lwstyle
app/CameraLoop run faces.lwfaces oil.lwstyle 768x1024 camera.nv12 result.nv12 | tee report.txt

grep -q '^40 frames, 40 with a face, 0 bytes allocated' report.txt || fail "it lost the face, or allocated in the loop"
(($(sed -n 's/^peak memory \([0-9]*\) MB/\1/p' report.txt) <= 150)) || fail "it needs over 150 MB"
! cmp -s camera.nv12 result.nv12 || fail "it painted nothing"

# The widest vectors, 128-bit vectors without FMA, and no vectors at all must paint the same bytes.
frames=$((4 * 768 * 1024 * 3 / 2))
head -c $frames camera.nv12 >short.nv12
for setting in DOTNET_EnableAVX2=1 DOTNET_EnableAVX2=0 DOTNET_EnableHWIntrinsic=0; do
  env $setting dotnet managed/CameraLoop.dll run faces.lwfaces oil.lwstyle 768x1024 short.nv12 again.nv12 >/dev/null
  cmp -s -n $frames result.nv12 again.nv12 || fail "the pixels differ with $setting"
done

echo "StyleBlit package: packed, published ($kind) and run"
