#!/usr/bin/env bash
# Unpacks the ffmpeg of another Debian release under artifacts/, and prints the folder to put first in PATH. Nothing is installed.
# usage: scripts/unpack-ffmpeg.sh RELEASE      (trixie has 7.1)
set -euo pipefail
release=${1:?name a Debian release, such as trixie}
home=$(cd "$(dirname "$0")/.." && pwd)/artifacts/ffmpeg-$release

unpack() {
  local mirror libraries tool
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  [[ -n $mirror ]] || { echo "apt knows no Debian mirror; this needs Debian, after apt-get update" >&2; exit 1; }
  rm -rf "$home"
  mkdir -p "$home"/{apt/{lists,archives}/partial,apt/parts,root,bin}
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $release main" >"$home/apt/sources.list"

  # An apt with lists of its own and nothing installed fetches every library, the C library and its loader among them.
  local apt=(apt-get -qq -o Dir::Etc::SourceList="$home/apt/sources.list" -o Dir::Etc::SourceParts="$home/apt/parts"
    -o Dir::State="$home/apt" -o Dir::State::Status=/dev/null -o Dir::Cache="$home/apt" -o Acquire::Languages=none
    -o APT::Sandbox::User="$(id -un)" -o Debug::NoLocking=true)
  "${apt[@]}" update --error-on=any
  "${apt[@]}" install --yes --download-only --no-install-recommends ffmpeg
  printf '%s\0' "$home"/apt/archives/{ffmpeg,lib,zlib,ocl}*.deb | xargs -0 -P 2 -I {} dpkg-deb --extract {} "$home/root"
  rm -rf "$home/apt"

  libraries=$(find "$home/root" -name 'lib*.so*' -printf '%h\n' | sort -u | paste -sd:)
  for tool in ffprobe ffmpeg; do
    printf '#!/bin/bash\nexec %q --library-path %q %q "$@"\n' \
      "$(find "$home/root" -path '*-linux-gnu/ld-*' -type f -print -quit)" "$libraries" "$home/root/usr/bin/$tool" >"$home/bin/$tool"
    chmod +x "$home/bin/$tool"
  done
}

"$home/bin/ffmpeg" -version >/dev/null 2>&1 || unpack >&2
echo "$home/bin"
