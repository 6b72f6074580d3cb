#!/usr/bin/env bash
# Unpacks the nginx that the service's tests start, into artifacts/tools. Installing its package would open port 80 to everyone.
set -euo pipefail
folder=$(cd "$(dirname "$0")/.." && pwd)/artifacts/tools/nginx
[ -x "$folder/usr/sbin/nginx" ] && exit 0
command -v apt-get >/dev/null || { echo "The tests of the nginx example need nginx on the path." >&2; exit 0; }

mkdir -p "$folder"
cd "$folder"
download() { apt-get download -qq -o APT::Sandbox::User="$(id -un)" nginx; }
download 2>/dev/null || { $([ "$(id -u)" = 0 ] || echo sudo) apt-get update -qq && download; }
dpkg-deb --extract nginx_*.deb .
rm nginx_*.deb
