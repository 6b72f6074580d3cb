#!/usr/bin/env bash
# Measures the service on loopback: how soon an idle worker starts a job, status reads a second, and memory during a 1 GB upload.
# usage: benchmarks/service/run.sh [embedded|postgres]
# It needs the Debian packages wrk, jq and imagemagick, and postgresql for the second set-up.
set -euo pipefail
likewise=${LIKEWISE:-$(dirname "$0")/../../likewise}
setup=${1:-embedded}
seconds=${READ_SECONDS:-10}
url=http://127.0.0.1:${PORT:-18080}

unset "${!Storage__@}" "${!S3__@}"
export AWS_EC2_METADATA_DISABLED=true
if [[ $setup == postgres ]]; then
  [[ ${2:-} == inside ]] || exec pg_virtualenv -t -o fsync=on "$0" postgres inside
  export Storage__Postgres="Host=127.0.0.1;Port=$PGPORT;Database=$PGDATABASE;Username=$PGUSER;Password=$PGPASSWORD"
fi

folder=$(mktemp -d)
hosts=()
trap 'kill "${hosts[@]}" 2>/dev/null; wait; rm -rf "$folder"' EXIT
export Storage__Data=$folder/data Api__RequestsPerSecond=1000000
key="Authorization: Bearer $($likewise keys create --name benchmark)"
if [[ $setup == postgres ]]; then
  $likewise serve --urls "$url" --no-worker >"$folder/api.log" 2>&1 & hosts+=($!)
  $likewise worker 2>"$folder/worker.log" & hosts+=($!)
else
  $likewise serve --urls "$url" >"$folder/api.log" 2>&1 & hosts+=($!)
fi

convert -seed 1 -size 32x32 plasma: -depth 8 "$folder/small.png"
curl --silent --fail --retry 30 --retry-delay 1 --retry-all-errors --output /dev/null "$url/health/ready"

run_job() {
  curl --silent --show-error --fail -H "$key" -H 'Prefer: wait=60' \
    -F "source=@$folder/small.png" -F "style=@$1" -F "target=@$folder/small.png" "$url/v1/jobs/guided"
}

# From the job's creation, which is before its files are stored, to a worker's claim. The first job may wait for a starting worker.
run_job "$folder/small.png" >/dev/null
for _ in $(seq 20); do
  sleep 0.2
  run_job "$folder/small.png"
done | tee "$folder/jobs.json" | jq -rs '
  def ms: (.[0:19] + "Z" | fromdate) * 1000 + ("0" + .[19:-1] | tonumber) * 1000;
  map((.startedAt | ms) - (.createdAt | ms) | round) | sort | "pick-up:      median \(.[10]) ms, slowest of 20 \(.[-1]) ms"'

# The reads take the 20 jobs in turn. The runtime is still optimizing the code during the first round.
cat >"$folder/reads.lua" <<LUA
local ids, turn = { $(jq -rs 'map(.id | tojson) | join(",")' "$folder/jobs.json") }, 0
function request() turn = turn % #ids + 1; return wrk.format("GET", "/v1/jobs/" .. ids[turn]) end
LUA
for round in first second; do
  wrk --threads 1 --connections 16 --duration "${seconds}s" --header "$key" --latency --script "$folder/reads.lua" "$url" | awk -v round="$round $seconds" '
    /Non-2xx|Socket errors/ { print; failed = 1 }
    $1 == "99%" { slow = $2 }
    /^Requests\/sec/ { printf "status reads: %d a second in the %s s, 99 %% within %s\n", $2, round, slow }
    END { exit failed }'
done

# A picture with padding after it, so that the job is accepted and what is measured is the upload rather than a method.
cp "$folder/small.png" "$folder/large.png"
truncate --size 1G "$folder/large.png"
SECONDS=0
status=$(run_job "$folder/large.png" | jq -r .status)
peak=$(awk '/^VmHWM/ { print int($2 / 1024) }' "/proc/${hosts[0]}/status")
echo "1 GB upload:  $status in $SECONDS s; the API process's peak memory since its start is $peak MB"
[[ $status == succeeded ]]
