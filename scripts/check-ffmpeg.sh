#!/usr/bin/env bash
# Runs the clip tests again on Debian 13's ffmpeg, 7.1, or on that of the releases named. ./test has built them.
# Debian 12 has 5.1, and forky has 9.0. For any other build, put it first in PATH and run the last command here.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

if ! grep -qsx ID=debian /etc/os-release; then
  echo "Skipped: another version of ffmpeg is unpacked from Debian's packages, and this is not Debian."
  exit 0
fi

for release in "${@:-trixie}"; do
  tools=$("$root/scripts/unpack-ffmpeg.sh" "$release")
  "$tools/ffmpeg" -version | sed -n 1p
  PATH=$tools:$PATH dotnet test "$root/tests/Media.Tests" --configuration Release --no-build --filter 'FullyQualifiedName~.Clip'
done
