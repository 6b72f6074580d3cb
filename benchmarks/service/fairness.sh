#!/usr/bin/env bash
# While one key does the worst that the limits allow, times how long another key's typed word waits to be accepted.
# usage: benchmarks/service/fairness.sh [LOAD...]
# It needs the Debian packages jq and ffmpeg.
set -euo pipefail
likewise=${LIKEWISE:-$(dirname "$0")/../../likewise}
url=http://127.0.0.1:${PORT:-18080}
loads=(sheets drawings thumbnails glyphs keyframes words)
(($#)) || set -- "${loads[@]}" all

unset "${!Storage__@}" "${!S3__@}"
folder=$(mktemp -d)
export Storage__Data=$folder/data Api__UploadsPerMinute=100000 AWS_EC2_METADATA_DISABLED=true
greedy=$($likewise keys create --name greedy) other=$($likewise keys create --name other)
$likewise serve --urls "$url" >/dev/null 2>"$folder/service.log" &
service=$! callers=()
trap 'hang_up; kill $service; wait; rm -rf "$folder"' EXIT

draw() { ffmpeg -v error -nostdin "${@:2}" "$folder/$1"; }

circles() {
  awk -v count="$1" -v filter="$2" 'BEGIN {
    print "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"2000\" height=\"2000\">"
    print "<filter id=\"b\" filterUnits=\"userSpaceOnUse\" x=\"0\" y=\"0\" width=\"2000\" height=\"2000\"><feGaussianBlur stdDeviation=\"9\"/></filter>"
    for (i = 0; i < count; i++) printf "<circle cx=\"%d\" cy=\"%d\" r=\"40\"%s/>\n", i * 37 % 2000, i * 91 % 2000, filter
    print "</svg>"
  }'
}

draw second.mp4 -f lavfi -i testsrc2=s=1920x1080:r=30:d=1 -preset ultrafast -crf 40
draw long.mp4 -stream_loop 598 -i "$folder/second.mp4" -c copy
draw glyph.png -f lavfi -i color=black:s=1200x1200,pad=2400:2400:600:600:white -frames:v 1 -pix_fmt monob
draw keyframe.png -f lavfi -i testsrc2=s=3840x2160 -frames:v 1
circles 150 ' filter="url(#b)"' >"$folder/blurred.svg"
circles 490000 '' >"$folder/many.svg"
curl --silent --fail --retry 30 --retry-delay 1 --retry-all-errors --output /dev/null "$url/health/ready"

upload() { curl --silent --fail-with-body -H "X-Api-Key: $greedy" -F "file=@$folder/$1" "$url/v1/files" | jq -r .id; }
long=$(upload long.mp4) many=$(upload many.svg) blurred=$(upload blurred.svg) keyframe=$(upload keyframe.png)

# Keeps eight of a request in flight, up to 400 in all, in a process group of their own.
repeat() {
  setsid xargs --arg-file <(seq 400) --max-procs 8 -I @N curl --silent --output /dev/null --write-out '%{http_code}\n' \
    -H "X-Api-Key: $greedy" "${@:2}" "$url/v1/$1" >>"$folder/answers" &
  callers+=($!)
}

hang_up() {
  kill -- "${callers[@]/#/-}" 2>/dev/null || true
  callers=()
}

idle_ticks() { awk '/^cpu / { print $5 }' /proc/stat; }

sheets() { repeat "files/$long/thumbnails?count=100&step=179"; }
drawings() { repeat 'jobs/text?keep=false' -F preset=flame -F "target=@$folder/blurred.svg"; }
thumbnails() { repeat "files/$many/thumbnail" && repeat "files/$blurred/thumbnail"; }
glyphs() { repeat 'jobs/text?keep=false' -F preset=flame -F "target=@$folder/glyph.png"; }
words() { repeat 'jobs/text?keep=false' -F preset=flame -F fontSize=20 -F "text=$(seq 900 | xargs -n 30)"; }
all() { for each in "${loads[@]}"; do "$each"; done; }

keyframes() {
  local frame fields=()
  for frame in $(seq 0 700 17000); do fields+=(-F "style=$keyframe" -F "frame=$frame"); done
  repeat 'jobs/video?keep=false' -F "target=$long" -F end=30 "${fields[@]}"
}

word() {
  curl --silent --max-time 90 --output /dev/null --write-out '%{time_total} %{http_code}\n' -H "X-Api-Key: $other" \
    -F preset=flame -F "text=Word $RANDOM" "$url/v1/jobs/text"
}

word >/dev/null
echo 'load            median   slowest  answers   busy    memory  answers to the load'
for load; do
  : >"$folder/answers"
  "$load"
  sleep 1
  idle=$(idle_ticks) start=$EPOCHREALTIME
  for _ in $(seq 15); do word && sleep 0.2; done | sort -n >"$folder/times"
  busy=$(jq -n "100 - ($(idle_ticks) - $idle) / ($EPOCHREALTIME - $start) / $(nproc)")
  hang_up
  awk -v load="$load" -v busy="$busy" -v others="$(sort -u "$folder/answers" | xargs)" \
    -v peak="$(awk '/^VmHWM/ { print int($2 / 1024) }' "/proc/$service/status")" '
    { seconds[NR] = $1; if (!seen[$2]++) answers = answers $2 " " }
    END { printf "%-12s %7.3f s %7.3f s %8s %4d %% %6d MB  %s\n", load, seconds[int((NR + 1) / 2)], seconds[NR], answers, busy, peak, others }
  ' "$folder/times"
done
