#!/usr/bin/env bash
# Sends an API without workers eight huge glyphs at once, and times small submissions meanwhile. Then reads a queued job's status.
# usage: benchmarks/service/burst.sh [SIDE...]
# It needs the Debian packages wrk, jq and ffmpeg.
set -euo pipefail
likewise=${LIKEWISE:-$(dirname "$0")/../../likewise}
url=http://127.0.0.1:${PORT:-18080}
(($#)) || set -- 7000 2400

unset "${!Storage__@}" "${!S3__@}"
folder=$(mktemp -d)
export Storage__Data=$folder/data Api__RequestsPerSecond=1000000 Api__UploadsPerMinute=100000 AWS_EC2_METADATA_DISABLED=true
key="Authorization: Bearer $($likewise keys create --name benchmark)"
$likewise serve --urls "$url" --no-worker >/dev/null 2>"$folder/api.log" &
api=$!
trap 'kill $api; wait; rm -rf "$folder"' EXIT

for side in 200 "$@"; do
  ffmpeg -v error -f lavfi -i "color=black:s=$((side / 2))x$((side / 2)),pad=$side:$side:iw/2:ih/2:white" -frames:v 1 -pix_fmt monob "$folder/$side.png"
done
curl --silent --fail --retry 30 --retry-delay 1 --retry-all-errors --output /dev/null "$url/health/ready"

submit() {
  curl --silent --max-time 90 --output "$folder/$1.json" --write-out '%{time_total} %{http_code}\n' \
    -H "$key" -F preset=flame -F "target=@$folder/$1.png" "$url/v1/jobs/text"
}

submit 200 >/dev/null
for side; do
  large=()
  for _ in $(seq 8); do submit "$side" >>"$folder/large$side" & large+=($!); done
  slowest=$(for _ in $(seq 10); do submit 200; sleep 0.1; done | sort -n | tail -1)
  wait "${large[@]}"
  echo "${side}x$side: answered $(cut -d' ' -f2 "$folder/large$side" | sort -u | xargs) within $(sort -n "$folder/large$side" | tail -1 | cut -d' ' -f1) s;" \
    "slowest of 10 small ones ${slowest% *} s; the API's peak so far is $(awk '/^VmHWM/ { print int($2 / 1024) }' "/proc/$api/status") MB"
done

wrk --threads 1 --connections 16 --duration 5s --header "$key" "$url/v1/jobs/$(jq -r .id "$folder/200.json")" |
  awk '/Non-2xx/ { print } /^Requests\/sec/ { printf "status reads of a queued job: %d a second\n", $2 }'
