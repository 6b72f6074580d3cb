#!/usr/bin/env bash
# Renews the reference pictures that no longer match, and draws each one's old, new and difference side by side.
# An argument limits it to the cases whose names hold it, as in: scripts/renew-references.sh text.neon
set -euo pipefail
# shellcheck source=scripts/environment.sh
source "$(dirname "${BASH_SOURCE[0]}")/environment.sh"
install_packages imagemagick || true
pinned=$root/tests/Methods.Tests/References/Pictures work=$root/artifacts/references
rm -rf "$work"
mkdir -p "$work/new"

run_tests() {
  dotnet test "$root/tests/Methods.Tests" --configuration Release -nodeReuse:false "${@:2}" \
    --filter "FullyQualifiedName~ReferencePictureTests&DisplayName~$1" >"$work/test.log" 2>&1 </dev/null
}

# A case that fails leaves its new picture behind.
run_tests "${1:-Reference}" && { echo "No reference picture has changed."; exit; }
shopt -s nullglob
for new in "$work"/new/*.png; do
  name=${new##*/}
  if [[ -e $pinned/$name ]]; then
    convert "$pinned/$name" "$new" -background gray50 -alpha remove \( -clone 0,1 -compose difference -composite \) \
      -compose over +smush 8 "$work/$name"
    echo "Renewed $name; look at $work/$name"
  else
    echo "Added $pinned/$name"
  fi
  cp "$new" "$pinned/$name"
done

run_tests "${1:-Reference}" --no-build || { cat "$work/test.log" >&2; exit 1; }
