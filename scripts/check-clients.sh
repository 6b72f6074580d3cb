#!/usr/bin/env bash
# Generates clients from openapi/likewise.json with NSwag, Kiota and openapi-typescript, and runs tests/Clients and the examples of
# docs/api.md against the service's Release build.
set -euo pipefail
# shellcheck source=scripts/environment.sh
source "$(dirname "${BASH_SOURCE[0]}")/environment.sh"
bash "$root/scripts/install-client-generators.sh"
document=$root/openapi/likewise.json tools=$root/artifacts/tools trials=$root/tests/Clients
generated=$trials/generated
scratch=$(mktemp -d)
trap '[[ -z ${service:-} ]] || { kill "$service"; wait "$service"; }; rm -rf "$scratch" "$generated"' EXIT
cd "$scratch"

export LIKEWISE_URL=http://127.0.0.1:$((20000 + $$ % 10000))
likewise=(dotnet "$root/artifacts/bin/Cli/release/Likewise.Cli.dll")
Worker__WarmUp=false "${likewise[@]}" serve --urls "$LIKEWISE_URL" --data data >service.log 2>&1 &
service=$!

example() {
  sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/p" "$root/docs/api.md" | sed -e '1d;$d' -e "s|http://localhost:8080|$LIKEWISE_URL|"
}

mkdir -p "$generated"
"$tools/nswag" openapi2csclient /input:"$document" /output:"$generated/LikewiseClient.cs" /namespace:LikewiseApi /className:LikewiseClient \
  /generateOptionalParameters:true >/dev/null
KIOTA_OFFLINE_ENABLED=true KIOTA_CLI_TELEMETRY_OPTOUT=true "$tools/kiota" generate --language CSharp --openapi "$document" \
  --output "$generated/Kiota" --namespace-name KiotaApi --exclude-backward-compatible --log-level Error >/dev/null
"$trials/node_modules/.bin/openapi-typescript" "$document" --output "$generated/likewise.d.ts" >/dev/null
example python >example.py
example ts >"$generated/example.ts"
example csharp >example.cs
{
  # The example's statements become a method, so that it shares one build with the trials.
  grep '^using [A-Za-z.]*;' example.cs
  echo "static class Example { public static async Task RunAsync() { $(grep -v '^using [A-Za-z.]*;' example.cs)"
  echo '} }'
} >"$generated/Example.g.cs"

"$trials/node_modules/.bin/tsc" --project "$trials"
dotnet build "$trials" --configuration Release -nodeReuse:false --verbosity quiet
dotnet format whitespace "$trials" --folder --exclude generated node_modules --verify-no-changes

curl --silent --fail --retry 60 --retry-delay 1 --retry-all-errors "$LIKEWISE_URL/health/ready" >/dev/null ||
  { cat service.log >&2; exit 1; }
LIKEWISE_API_KEY=$("${likewise[@]}" keys show --data data)
export LIKEWISE_API_KEY
cp "$root/samples/guided/target.png" photo.png
cp "$root"/samples/guided/{source,style,target}.png .
"${likewise[@]}" artistic --preset oil --target photo.png -o example.png
"${likewise[@]}" guided --source source.png --source source.png --style style.png --target target.png --target target.png \
  --weight 2 --weight 0.5 --quality draft -o trial.png

# Each must save the picture that the command line made.
saves() {
  "${@:2}"
  cmp painted.png "$1"
  rm painted.png
}
clients=(dotnet "$root/artifacts/bin/Clients/release/Likewise.Clients.dll")
saves example.png /usr/bin/python3 example.py
saves example.png node "$generated/built/generated/example.js"
saves example.png "${clients[@]}" Example
saves trial.png node "$trials/trial.js"
saves trial.png "${clients[@]}" NSwag
saves trial.png "${clients[@]}" Kiota
echo "Three generated clients and the manual's three examples get their pictures."
