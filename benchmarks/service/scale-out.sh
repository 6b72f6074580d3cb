#!/usr/bin/env bash
# Paints a long clip through one service, and prints the share of its time that more workers would not shorten.
# usage: benchmarks/service/scale-out.sh [SIZE [SECONDS...]]       by default 1920x1080, for 60 and 600 seconds
# It needs the Debian packages jq and ffmpeg. METHOD is video, with a key every six seconds, or artistic.
set -euo pipefail
export LC_ALL=C
samples=$(dirname "$0")/../../samples
likewise=${LIKEWISE:-$(dirname "$0")/../../likewise}
url=http://127.0.0.1:${PORT:-18080} method=${METHOD:-video} size=${1:-1920x1080} workers=16
lengths=("${@:2}")
((${#lengths[@]} > 0)) || lengths=(60 600)

unset "${!Storage__@}" "${!S3__@}"
folder=$(mktemp -d) service=''
trap '[[ -z $service ]] || kill "$service"; wait; rm -rf "$folder"' EXIT

# The sample forwards and backwards, so that it loops without a cut, with its two keys at the turns.
rate=24 turn=47
ffmpeg -v error -nostdin -i "$samples/video/balloon.mp4" -preset veryfast -crf 20 -filter_complex \
  "scale=$size,split[a][b];[a]trim=end_frame=${turn}[there];[b]reverse,trim=end_frame=${turn}[back];[there][back]concat,setpts=N/$rate/TB" \
  "$folder/loop.mp4"
for key in 000 047; do ffmpeg -v error -nostdin -i "$samples/video/key$key.jpg" -s "$size" -q:v 2 "$folder/$((10#$key)).jpg"; done
ffmpeg -v error -nostdin -f lavfi -i sine=d=4 "$folder/tone.m4a"

call() { curl --silent --show-error --fail-with-body --noproxy '*' -H "X-Api-Key: $key" "$url/v1/$1" "${@:2}"; }

# Notes when each step starts.
watch_log() {
  local line
  while IFS= read -r line; do
    [[ $line != *'started step'* ]] || echo "$EPOCHREALTIME"
  done >"$folder/starts"
}

printf '%8s %6s %8s %8s %8s %8s %8s %8s %11s\n' clip parts submit paint join fetch serial memory "$workers workers"
for seconds in "${lengths[@]}"; do
  # A copy ends a few frames late, and ten minutes are the service's limit.
  ffmpeg -v error -nostdin -y -stream_loop -1 -i "$folder/loop.mp4" -stream_loop -1 -i "$folder/tone.m4a" -c copy \
    -t "$((seconds - 1)).5" "$folder/clip.mp4"
  fields=(-F "target=@$folder/clip.mp4")
  if [[ $method == video ]]; then
    for ((frame = 0; frame < (seconds - 1) * rate; frame += 3 * turn)); do
      fields+=(-F "style=@$folder/$((frame % (2 * turn))).jpg;filename=key$frame.jpg")
    done
  else
    fields+=(-F "style=@$samples/artistic/painting.jpg")
  fi

  export Storage__Data=$folder/data$seconds
  key=$($likewise keys create --name scale-out)
  $likewise serve --urls "$url" > >(watch_log) 2>&1 &
  service=$!
  curl --silent --fail --noproxy '*' --retry 30 --retry-delay 1 --retry-all-errors --output /dev/null "$url/health/ready"

  sent=$EPOCHREALTIME
  job=$(call "jobs/$method" "${fields[@]}") || { echo "$job" >&2; exit 1; }
  id=$(jq -r .id <<<"$job")
  while [[ $(jq -r .status <<<"$job") =~ queued|running ]]; do job=$(call "jobs/$id" -H 'Prefer: wait=60'); done
  ended=$EPOCHREALTIME
  [[ $(jq -r .status <<<"$job") == succeeded ]] || { echo "$job" >&2; exit 1; }
  call "jobs/$id/outputs/result" --output "$folder/result.mp4"
  fetched=$EPOCHREALTIME

  # One worker runs the steps in turn, and the last is the join. With more, each part goes to the first that is free.
  awk -v seconds="$seconds" -v sent="$sent" -v ended="$ended" -v fetched="$fetched" -v workers=$workers \
    -v memory="$(awk '/^VmHWM/ { print int($2 / 1024) }' "/proc/$service/status")" '
    { start[NR] = $1 }
    END {
      for (part = 1; part < NR; part++) {
        free = 1
        for (worker = 2; worker <= workers; worker++) if (busy[worker] < busy[free]) free = worker
        busy[free] += start[part + 1] - start[part]
        if (busy[free] > longest) longest = busy[free]
      }
      paint = start[NR] - start[1]
      serial = fetched - sent - paint
      printf "%6d s %6d %6.1f s %6.1f s %6.1f s %6.1f s %6.1f %% %5d MB %9.1f s\n", seconds, NR - 1, start[1] - sent, paint,
        ended - start[NR], fetched - ended, 100 * serial / (fetched - sent), memory, serial + longest
    }' "$folder/starts"
  kill "$service"
  wait "$service" || true
  service=''
done
