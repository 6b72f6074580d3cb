#!/usr/bin/env bash
# Packs Likewise.StyleBlit, publishes samples/CameraLoop against the package outside the checkout, and runs it and the
# manual's first program.
# With a folder as its argument, it keeps the app and its inputs there.
set -euo pipefail
# shellcheck source=scripts/environment.sh
source "$(dirname "${BASH_SOURCE[0]}")/environment.sh"

work=$(realpath -m "${1:-$(mktemp -d)}")
mkdir -p "$work"
keep=${1:-}
trap 'rm -rf "${unpacked:-}"; [[ -n $keep ]] || rm -rf "$work"' EXIT
# shellcheck source=scripts/pack-styleblit.sh
source "$root/scripts/pack-styleblit.sh"

publish() {
  local name=$1
  shift
  rm -rf "$work/source"
  cp -r "$root/samples/CameraLoop" "$work/source"
  with_package dotnet publish "$work/source" --output "$work/$name" "$@"
}

publish managed || fail "$(cat "$work/build.log")"

[[ -f $unpacked/lib/net8.0/Likewise.StyleBlit.dll ]] || fail "it has no library for net8.0"
! grep -q '<dependency ' "$unpacked/likewise.styleblit.nuspec" || fail "it has a dependency"
[[ ! -e $unpacked/runtimes ]] || fail "it has native code"
(($(stat -c %s "$unpacked/lib/net8.0/Likewise.StyleBlit.dll") < 6000000)) || fail "its library is over 6 MB"
grep -q 'Apache License' "$unpacked/THIRD-PARTY-NOTICES.md" || fail "it does not credit the models"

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
ffmpeg -v error -y -i "$root/samples/portrait/target.jpg" -f rawvideo -pix_fmt rgba photo.rgba </dev/null

rm -rf first
dotnet new console --output first --no-restore >/dev/null
awk '/^```$/ && inside { exit } inside; /^```csharp/ { inside = 1 }' "$root/docs/styleblit.md" >first/Program.cs
sed -i "s|</Project>|<ItemGroup><PackageReference Include=\"Likewise.StyleBlit\" Version=\"$version\" /></ItemGroup>&|" first/first.csproj
(($(wc -l <first/Program.cs) <= 10)) || fail "the manual's first program has over ten lines"
with_package dotnet build first --output first/out || fail "$(cat "$work/build.log")"
dotnet first/out/first.dll
(($(cmp -l photo.rgba painted.rgba | wc -l) > 768 * 1024 * 2)) || fail "the manual's first program left the photo unpainted"

app/CameraLoop prepare painting.rgba 768x1024 oil.lwstyle
frames=$((3 * 768 * 1024 * 3 / 2))
head -c $frames camera.nv12 >short.nv12
for mode in "" --person; do
  app/CameraLoop run oil.lwstyle 768x1024 camera.nv12 result.nv12 $mode | tee report.txt
  grep -q '^40 frames, 40 with a face, 0 bytes allocated' report.txt || fail "it lost the face, or allocated in the loop"
  (($(sed -n 's/^peak memory \([0-9]*\) MB/\1/p' report.txt) <= 120)) || fail "it needs over 120 MB"
  ! cmp -s camera.nv12 result.nv12 || fail "it painted nothing"

  # The widest vectors, 128-bit vectors without FMA, and no vectors at all must paint the same bytes.
  for setting in DOTNET_MaxVectorTBitWidth=512 DOTNET_EnableAVX2=0 DOTNET_EnableHWIntrinsic=0; do
    env $setting dotnet managed/CameraLoop.dll run oil.lwstyle 768x1024 short.nv12 again.nv12 $mode >/dev/null
    cmp -s -n $frames result.nv12 again.nv12 || fail "the pixels differ with $setting $mode"
  done
done

echo "StyleBlit package: packed, published ($kind) and run"
