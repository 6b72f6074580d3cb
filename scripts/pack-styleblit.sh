# shellcheck shell=bash
# For the scripts that build an app against the packed Likewise.StyleBlit. They set $work to a scratch folder, and source this.
# shellcheck disable=SC2154

# A version of its own, or NuGet would take an earlier run's package from its cache.
version=0.0.0-local.$(date +%s).$$
# Where NuGet unpacks it, for the caller to delete.
unpacked=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: *//')/likewise.styleblit/$version

fail() { echo "${0##*/}: $1" >&2; exit 1; }
quietly() { "$@" --configuration Release -nodeReuse:false >"$work/build.log" 2>&1 </dev/null; }
with_package() { quietly "$@" -p:StyleBlitVersion="$version" -p:RestoreAdditionalProjectSources="$work/feed"; }

quietly dotnet pack "$root/src/StyleBlit" --output "$work/feed" -p:PackageVersion="$version" -p:ArtifactsPath="$work/artifacts" \
  -p:RunAnalyzers=false || fail "$(cat "$work/build.log")"
