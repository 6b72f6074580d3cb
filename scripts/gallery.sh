#!/usr/bin/env bash
# Remakes the README's pictures in docs/gallery and the presets' covers, with the product, from the bundled samples and presets.
set -euo pipefail
# shellcheck source=scripts/environment.sh
source "$(dirname "${BASH_SOURCE[0]}")/environment.sh"
install_packages ffmpeg imagemagick || true
gallery=$root/docs/gallery samples=$root/samples
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$gallery"
cd "$scratch"

"$root/likewise" samples -o . >/dev/null
for preset in flame gold ice meadow neon; do
  "$root/likewise" text --preset $preset --text "${preset^}" -o "preset-$preset.png"
done

# These presets are montages, so their thumbnails show what they make of a photo.
for preset in autumn dusk snow; do
  "$root/likewise" appearance --preset $preset --target "$samples/appearance/summer.jpg" -o "cover-$preset.png"
  convert "cover-$preset.png" -resize 480x -strip -quality 86 "$root/src/Methods/Presets/appearance/$preset.jpg"
done

# Lays pictures side by side at one height. A clip shows its frame 24.
row() {
  local name=$1 picture stills=()
  shift
  for picture; do
    if [[ $picture == *.@(mp4|webm|gif) ]]; then
      ffmpeg -v error -y -i "$picture" -vf 'select=eq(n\,24)' -frames:v 1 "still${#stills[@]}.png" </dev/null
      picture=still${#stills[@]}.png
    fi
    stills+=("$picture")
  done
  convert "${stills[@]}" -colorspace sRGB -type TrueColorAlpha -background '#202020' -alpha remove -resize x300 \
    -background white +smush 6 -resize '1280x>' -strip -quality 86 "$gallery/$name.jpg"
}

row presets preset-*.png
row guided "$samples"/guided/{source,style,target}.png guided.png
row text "$samples"/text/{source,style,target}.png text.png
row dynamic-text "$samples"/dynamic-text/{source.png,style.mp4,target.png} dynamic-text.*
row appearance "$samples"/appearance/{winter,summer,farm}.jpg appearance.png
row artistic "$samples"/artistic/{painting,farm}.jpg artistic.png
"$root/likewise" portrait --preset chalk --target "$samples/portrait/target.jpg" --mode person -o chalk.png
row portrait "$samples/portrait/style.jpg" "$root/src/Methods/Presets/portrait/chalk/style.jpg" "$samples/portrait/target.jpg" portrait.png chalk.png
row video "$samples"/video/{key000.jpg,balloon.mp4} video.mp4
