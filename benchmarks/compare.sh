#!/usr/bin/env bash
# Times this checkout against an earlier commit, or against ebsynth, taking the two in turn so that a drifting machine slows both alike.
set -euo pipefail
# shellcheck source=scripts/environment.sh
source "$(dirname "${BASH_SOURCE[0]}")/../scripts/environment.sh"
export LC_ALL=C

fail() { echo "compare: $1" >&2; exit "${2:-1}"; }

usage="usage: benchmarks/compare.sh [--runs N] [--cases FILE] (COMMIT | CHECKOUT | --ebsynth PROGRAM) [CASE...]
  --runs N           Runs of each side, of which the median is shown; 5 by default. 0 only builds and makes the inputs.
  --cases FILE       In place of benchmarks/cases.txt, which names the cases. Without a CASE, all are run.
  --ebsynth PROGRAM  Runs the guided cases through this ebsynth, once each.
It needs the Debian packages time, jq, curl and ffmpeg. The last results stay in artifacts/compare/results."

runs=5 cases=$root/benchmarks/cases.txt ebsynth='' work=$root/artifacts/compare port=${PORT:-18090}
while [[ ${1:-} == -* ]]; do
  case $1:${2:-} in
    --runs:[0-9] | --runs:[1-9][0-9]) runs=$2 ;;
    --cases:?*) cases=$2 ;;
    --ebsynth:?*) ebsynth=$(command -v "$2") || fail "$2 is not a program" 2 ;;
    *) fail "$usage" 2 ;;
  esac
  shift 2
done
[[ -n $ebsynth || $# -gt 0 ]] || fail "$usage" 2
[[ -f $cases ]] || fail "$cases is not a file" 2
for tool in /usr/bin/time jq curl ffmpeg; do command -v "$tool" >/dev/null || fail "$tool is missing"; done

declare -A checkouts=([new]=$root) lines=()
if [[ -z $ebsynth ]]; then
  if [[ -x $1/likewise ]]; then
    checkouts[old]=$1
  else
    commit=$(git -C "$root" rev-parse --verify --quiet "$1^{commit}") || fail "$1 is neither a commit nor a checkout" 2
    checkouts[old]=$work/$commit
  fi
  shift
fi

names=()
while read -r name line; do
  if [[ -n $name && $name != \#* && ( -z $ebsynth || $line == *' guided '* ) ]]; then names+=("$name") && lines[$name]=$line; fi
done <"$cases"
for name; do [[ -v lines[$name] ]] || fail "there is no case $name; there are: ${names[*]}" 2; done
(($# == 0)) || names=("$@")

mkdir -p "$work/inputs" "$work/results"
scratch=$(mktemp -d "$work/run.XXXXXX") service=''
trap '[[ -z $service ]] || kill "$service"; wait; rm -rf "$scratch"' EXIT
if [[ -v commit && ! -d ${checkouts[old]} ]]; then
  mkdir "$scratch/checkout"
  git -C "$root" archive "$commit" | tar -x -C "$scratch/checkout"
  mv "$scratch/checkout" "${checkouts[old]}"
fi
for checkout in "${checkouts[@]}"; do "$checkout/likewise" --version >/dev/null; done

# Prints a case's word, with the path of a sample made whole. A copy of another size is made on first use.
resolve() {
  local field='' path=$1 size='' file
  [[ $path != *=@* ]] || { field=${path%%=@*}=@ path=${path#*=@}; }
  [[ ! $path =~ ^(.+)@([0-9]+x[0-9]+)$ ]] || { path=${BASH_REMATCH[1]} size=${BASH_REMATCH[2]}; }
  file=$path
  [[ ! -f $root/samples/$path ]] || file=$root/samples/$path
  if [[ -n $size ]]; then
    local copy=$work/inputs/$size-${path//\//-} draft=$scratch/copy.${path##*.}
    [[ $copy -nt $file ]] || { ffmpeg -v error -nostdin -i "$file" -s "$size" -q:v 2 "$draft" && mv "$draft" "$copy"; } || exit 1
    file=$copy
  fi
  echo "$field$file"
}

record() { echo "$2" >>"$scratch/$name.$1.$side"; }

timed() {
  local start=$EPOCHREALTIME
  /usr/bin/time -f %M -o "$scratch/memory" "$@" >"$scratch/report" 2>"$scratch/log" </dev/null || fail "$name: $(cat "$scratch/log")"
  record process "$(jq -n "$EPOCHREALTIME - $start")"
  record memory $(($(<"$scratch/memory") / 1024))
}

run_command() {
  timed "${checkouts[$side]}/likewise" "${words[@]}" --json -o "$work/results/$name-$side.$kind"
  record synthesis "$(jq .timings.synthesis "$scratch/report")"
}

run_ebsynth() {
  local word flags=()
  for word in "${words[@]:1}"; do
    case $word in
      --source) flags+=(-guide) ;;
      --target) ;;
      --*) flags+=("-${word//-/}") ;;
      *) flags+=("$word") ;;
    esac
  done
  timed "$ebsynth" "${flags[@]}" -output "$work/results/$name-ebsynth.png"
}

post() { curl --silent --show-error --fail-with-body --noproxy '*' -H "X-Api-Key: $key" "http://127.0.0.1:$port/v1/$1" "${@:2}"; }

processor_ticks() { awk '{ print $14 + $15 }' "/proc/$service/stat"; }

start_service() {
  local data
  data=$(mktemp -d "$scratch/data.XXXXXX")
  env -i PATH="$PATH" HOME="$HOME" "${checkouts[$side]}/likewise" serve --urls "http://127.0.0.1:$port" \
    --data "$data" >/dev/null 2>"$scratch/log" &
  service=$!
  until grep -qs 'Now listening' "$scratch/log"; do
    kill -0 "$service" 2>/dev/null || { service='' && fail "$name: $(cat "$scratch/log")"; }
    sleep 0.1
  done
  # Release 0.1 makes no key, and needs none.
  key=''
  [[ ! -f $data/api-key ]] || key=$(<"$data/api-key")
}

await_idle() {
  local ticks=-9
  while (($(processor_ticks) > ticks + 3)); do ticks=$(processor_ticks) && sleep 0.4; done
}

stop_service() {
  record memory "$(awk '/^VmHWM/ { print int($2 / 1024) }' "/proc/$service/status")"
  kill "$service"
  wait "$service" || true
  service=''
  rm -r "$scratch/log" "$scratch"/data.*
}

# Times a job from its request to the last byte of its result. The arguments are the measure, the method, the media type and curl's.
request() {
  local result=$work/results/$name-$side.${3#*/} seconds
  seconds=$(post "jobs/$2" -H "Accept: $3" "${@:4}" --write-out '%{time_total}' --output "$result") || fail "$name: $(cat "$result")"
  record "$1" "$seconds"
}

# Each run has a new service, and each request a new word, so that nothing but the style has been seen before.
run_words() {
  local word fields=() measure=first
  start_service
  for word in "${words[@]}"; do fields+=(-F "$word"); done
  [[ ${words[*]} != *=@* ]] || fields=(-F "styleId=$(post styles -F method=text "${fields[@]}" | jq -r .id)")
  await_idle
  for word in Hello World Flame Night Storm Light Water Ember Stone Frost River Cloud Spark Dream Magic Tiger Ocean; do
    request $measure text image/png "${fields[@]}" -F "text=$word"
    measure=later
    sleep 0.1
  done
  stop_service
}

run_clip_job() {
  local word fields=()
  for word in "${words[@]:1}"; do fields+=(-F "$word"); done
  start_service
  await_idle
  request first "${words[0]}" video/mp4 "${fields[@]}"
  request later "${words[0]}" video/mp4 "${fields[@]}"
  stop_service
}

median() {
  [[ ! -f $1 ]] || sort -g "$1" | awk '{ values[NR] = $1 } END { print (values[int((NR + 1) / 2)] + values[int(NR / 2) + 1]) / 2 }'
}

report() {
  local measure
  for measure in synthesis process first later memory; do
    [[ -f $scratch/$name.$measure.new ]] || continue
    awk -v name="$name" -v measure="$measure" \
      -v old="$(median "$scratch/$name.$measure.old")" -v new="$(median "$scratch/$name.$measure.new")" 'BEGIN {
        unit = measure == "memory" ? "%7d MB" : "%8.3f s"
        printf "%-16s %-10s %10s %10s %9s\n", name, measure, old ? sprintf(unit, old) : "", sprintf(unit, new),
          old && new ? sprintf("%.2f", old / new) : ""
      }'
  done
}

((runs == 0)) || printf '%-16s %-10s %10s %10s %9s\n' case measure old new old/new
for name in "${names[@]}"; do
  read -ra words <<<"${lines[$name]}"
  kind=${words[0]} words=("${words[@]:1}")
  for i in "${!words[@]}"; do words[i]=$(resolve "${words[i]}"); done
  for ((run = 0; run < runs; run++)); do
    sides=(old new)
    ((run % 2 == 0)) || sides=(new old)
    for side in "${sides[@]}"; do
      if [[ $side == old && -n $ebsynth ]]; then
        ((run != runs / 2)) || run_ebsynth
      elif [[ $kind == service ]]; then
        run_words
      elif [[ $kind == service-mp4 ]]; then
        run_clip_job
      else
        run_command
      fi
    done
  done
  report
done
