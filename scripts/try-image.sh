#!/usr/bin/env bash
# Builds both targets of deploy/Dockerfile with buildah, which needs no daemon, and runs every method in them: on the command line, and
# as jobs that the API hands to the worker. It is not part of ./test, since it fetches the base images. Run it as root.
#   The arguments go to `buildah build`, and buildah's own variables, such as BUILDAH_ISOLATION, apply.
#   PORT  the first of three free ones; 8644 if not given
set -euo pipefail
# shellcheck source=scripts/environment.sh
source "$(dirname "${BASH_SOURCE[0]}")/environment.sh"
install_packages buildah postgresql curl
port=${PORT:-8644}
url=http://127.0.0.1:$port
postgres=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort --version-sort | tail -1)
work=$(mktemp -d)
containers=() hosts=()

clean_up() {
  set +e
  ((${#hosts[@]} == 0)) || kill "${hosts[@]}"
  wait
  runuser -u postgres -- "$postgres/pg_ctl" stop --pgdata "$work/database" --mode immediate --silent
  ((${#containers[@]} == 0)) || buildah rm "${containers[@]}" >/dev/null
  rm -rf "$work"
}
trap clean_up EXIT

for target in api worker; do
  buildah build --layers --format docker --file "$root/deploy/Dockerfile" --ignorefile "$root/deploy/Dockerfile.dockerignore" \
    --target $target --tag likewise-$target "$@" "$root" >&2
  containers+=("$(buildah from --pull-never likewise-$target)")
done

cd "$work"
chmod 755 .
install -d -m 777 shared
install -d -o postgres database
password=$(head -c 16 /dev/urandom | od -An -tx1 | tr -d ' ')
install -o postgres -m 600 <(echo "$password") password
runuser -u postgres -- "$postgres/initdb" --pgdata database --auth scram-sha-256 --pwfile password >/dev/null
runuser -u postgres -- "$postgres/pg_ctl" start --pgdata database --log database/log --options "-p $((port + 2)) -k ''" --silent

# buildah ignores a mount on the image's own volume, so the data lie elsewhere.
run=(buildah run --network host --volume "$work/shared:/shared" --env Storage__Data=/shared/data
  --env "Storage__Postgres=postgres://postgres:$password@127.0.0.1:$((port + 2))/postgres")
likewise=(dotnet /app/Likewise.Cli.dll)
api=${containers[0]} worker=${containers[1]}

"${run[@]}" "$api" -- test -s /app/THIRD-PARTY-NOTICES.md -a -d /app/licenses/skiasharp
"${run[@]}" "$worker" -- "${likewise[@]}" samples -o /shared/direct
key=$("${run[@]}" "$api" -- "${likewise[@]}" keys create --name trial)
"${run[@]}" "$api" -- "${likewise[@]}" serve --no-worker --urls "$url" >api.log 2>&1 &
hosts+=($!)
"${run[@]}" "$worker" -- "${likewise[@]}" worker --urls "http://127.0.0.1:$((port + 1))" >worker.log 2>&1 &
hosts+=($!)
for ready in "$url" "http://127.0.0.1:$((port + 1))"; do
  curl --silent --fail --retry 120 --retry-delay 1 --retry-all-errors "$ready/health/ready" >/dev/null || { cat ./*.log >&2; exit 1; }
done

"${run[@]}" --env "LIKEWISE_API_KEY=$key" "$api" -- "${likewise[@]}" samples --server "$url" -o /shared/served
for picture in shared/direct/*.png; do cmp "$picture" "shared/served/${picture##*/}"; done
echo "Both images build, and the worker runs every method for the API."
