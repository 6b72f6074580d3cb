#!/usr/bin/env bash
# Runs a mix of every method, upload and picture through one service, and prints its resident memory as time passes.
# usage: benchmarks/service/soak.sh [MINUTES]
# It needs the Debian packages jq and ffmpeg. PAUSE is the seconds between requests.
set -euo pipefail
samples=$(dirname "$0")/../../samples
likewise=${LIKEWISE:-$(dirname "$0")/../../likewise}
url=http://127.0.0.1:${PORT:-18080} minutes=${1:-30}

unset "${!Storage__@}" "${!S3__@}"
folder=$(mktemp -d)
export Storage__Data=$folder/data AWS_EC2_METADATA_DISABLED=true
key=$($likewise keys create --name soak)
$likewise serve --urls "$url" >/dev/null 2>"$folder/service.log" &
service=$!
trap 'kill $service; wait; rm -rf "$folder"' EXIT

# Buffers of ever different sizes are what fragments a heap.
sizes=(640x480 902x676 1280x960 1500x1126 2048x1536)
for size in "${sizes[@]}"; do
  ffmpeg -v error -nostdin -i "$samples/artistic/farm.jpg" -s "$size" "$folder/$size.jpg"
done
curl --silent --fail --retry 30 --retry-delay 1 --retry-all-errors --output /dev/null "$url/health/ready"

call() {
  curl --silent --show-error --fail-with-body -H "X-Api-Key: $key" "$url/v1/$1" "${@:2}"
  awk '/^VmRSS/ { print int($2 / 1024) }' "/proc/$service/status" >>"$folder/memory"
  sleep "${PAUSE:-0}"
}

job() {
  local answer
  answer=$(call "jobs/$1" -H 'Prefer: wait=300' "${@:2}")
  [[ $(jq -r .status <<<"$answer") == succeeded ]] || { echo "$1: $answer" >&2; exit 1; }
  call "jobs/$(jq -r .id <<<"$answer")/thumbnail" --output /dev/null
  call "jobs/$(jq -r .id <<<"$answer")" -X DELETE
  jobs=$((jobs + 1))
}

sample() {
  local fields
  mapfile -t fields < <(jq -r --arg at "$samples/$1" '(.files[] | "-F", "\(.[0])=@\($at)/\(.[1])"), (.values[] | "-F", "\(.[0])=\(.[1])")' \
    "$samples/$1/sample.json")
  job "$1" "${fields[@]}"
}

round() {
  local method preset clip photo=$folder/${sizes[RANDOM % ${#sizes[@]}]}.jpg
  for method in guided text dynamic-text portrait video; do sample $method; done
  for preset in flame gold ice meadow neon; do job text -F preset=$preset -F "text=Word $((RANDOM * RANDOM))"; done
  job artistic -F "style=@$samples/artistic/painting.jpg" -F "target=@$photo"
  job appearance -F "source=@$samples/appearance/winter.jpg" -F "style=@$samples/appearance/summer.jpg" -F "target=@$photo"
  clip=$(call files -F "file=@$samples/video/balloon.mp4" | jq -r .id)
  call "files/$clip/thumbnails" --output /dev/null
  call "files/$clip/frames/$((RANDOM % 40))" --output /dev/null
  call "files/$clip" -X DELETE
}

printf '%7s %6s %10s %10s\n' minute jobs median most
jobs=0 start=$SECONDS
for sixth in 1 2 3 4 5 6; do
  : >"$folder/memory"
  round
  while ((SECONDS - start < 10 * minutes * sixth)); do round; done
  sort -n "$folder/memory" | awk -v minute=$(((SECONDS - start) / 60)) -v jobs=$jobs \
    '{ megabytes[NR] = $1 } END { printf "%7d %6d %7d MB %7d MB\n", minute, jobs, megabytes[int((NR + 1) / 2)], megabytes[NR] }'
done
