#!/usr/bin/env bash
# Runs the Windows archive under Wine: each method, the decoder's child process, and the studio's service. It compares the results with
# those of Linux. It is not part of ./test, since it installs Wine.
#   ARCHIVE   the zip to try; it is made if not given
#   LIKEWISE  the Linux program; ./likewise if not given
#   PORT      a free one; 8643 if not given
set -euo pipefail
# shellcheck source=scripts/environment.sh
source "$(dirname "${BASH_SOURCE[0]}")/environment.sh"
install_packages wine wine64 unzip ffmpeg imagemagick curl
archive=$(readlink -f "${ARCHIVE:-$("$root/scripts/make-archives.sh" win-x64)}")
linux=$(readlink -f "${LIKEWISE:-$root/likewise}")
url=http://127.0.0.1:${PORT:-8643}
work=$(mktemp -d)
trap 'wineserver --kill --wait || true; rm -rf "$work"' EXIT
trap 'echo "Failed at line $LINENO." >&2' ERR

# The runtime crashes under Wine 8 unless its code pages stay writable.
export WINEPREFIX=$work/prefix WINEDEBUG=-all DOTNET_EnableWriteXorExecute=0 LC_ALL=C.UTF-8
WINEDLLOVERRIDES='mscoree=;mshtml=' wine wineboot --init 2>/dev/null
export WINEDLLOVERRIDES=winebrowser.exe=d
unzip -q "$archive" -d "$work/Zoë's tools"
app="$work/Zoë's tools/likewise-win-x64"
windows() { wine "$app/likewise.exe" "$@"; }
cd "$work"
cp -r "$root/samples" in
mkdir linux windows served

# Wine has no ffmpeg, so the clips are folders of frames.
mkdir in/balloon in/glyph
ffmpeg -v error -nostdin -i in/video/balloon.mp4 -frames:v 8 in/balloon/%03d.PNG
ffmpeg -v error -nostdin -i in/dynamic-text/style.mp4 -frames:v 6 in/glyph/%03d.png
convert in/artistic/farm.jpg -resize 400x in/farm.tif
echo '<svg viewBox="0 0 9 9"><rect x="4" y="1" width="1" height="7"/></svg>' >in/bar.svg

# Runs every method with the command given, into the folder $out.
paint() {
  "$@" guided --source in/guided/source.png --style in/guided/style.png --target in/guided/target.png -o "$out/guided.png"
  "$@" text --preset flame --target in/bar.svg -o "$out/text.png"
  "$@" dynamic-text --source in/dynamic-text/source.png --style in/glyph --target in/dynamic-text/target.png -o "$out/dynamic-text/"
  "$@" appearance --source in/appearance/summer.jpg --style in/appearance/winter.jpg --target in/farm.tif -o "$out/appearance.png"
  "$@" artistic --style in/artistic/painting.jpg --target in/farm.tif -o "$out/artistic.png"
  "$@" portrait --preset oil --target in/portrait/target.jpg -o "$out/portrait.png"
  "$@" video --style in/video/key000.jpg --frame 0 --target "in/balloon/*.$png" -o "$out/video/"
}

out=linux png=PNG paint "$linux"
out=windows png=png paint windows
diff --recursive --brief linux windows
echo "Each method gives the files that it gives on Linux."

# Glyphs are outlined by each system's own font library, so this one is not compared.
windows text --preset gold --text Grüße -o typed.png
test -s typed.png

refused() {
  local words=$1 status=0
  shift
  windows "$@" 2>refusal || status=$?
  ((status == 2)) && grep -q "$words" refusal
}
refused 'winget install ffmpeg' video --style in/video/key000.jpg --target in/video/balloon.mp4 -o clip.mp4
refused 'would overwrite' artistic --style in/artistic/painting.jpg --target in/farm.tif -o IN/FARM.TIF

windows studio --urls "$url" >studio.log 2>&1 &
curl --silent --fail --retry 120 --retry-delay 1 --retry-all-errors "$url/health/ready" >/dev/null || { cat studio.log >&2; exit 1; }
[[ $(curl --silent --fail "$url/") == *'<title>Likewise'* ]]
LIKEWISE_API_KEY=$(cat "$WINEPREFIX"/drive_c/users/*/AppData/Local/Likewise/api-key)
export LIKEWISE_API_KEY
served() { windows "$@" --server "$url"; }
out=served png=png paint served
diff --recursive --brief linux served
echo "So does the studio's service, through --server."
