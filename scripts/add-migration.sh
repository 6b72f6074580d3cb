#!/usr/bin/env bash
# Adds the migration NAME, for SQLite and for PostgreSQL, after a change to src/Service/Data/Tables.cs or its rows.
set -euo pipefail
name=${1:?usage: scripts/add-migration.sh NAME}
cd "$(dirname "$0")/.."

ef=artifacts/tools/dotnet-ef
version=$(sed -n 's/.*EntityFrameworkCore.Design" Version="\([^"]*\)".*/\1/p' packages/service.props)
[ -x $ef ] || dotnet tool install dotnet-ef --version "$version" --tool-path artifacts/tools

export AddingMigration=true
trap 'AddingMigration= dotnet restore src/Service --verbosity quiet' EXIT
dotnet build src/Service --verbosity quiet -p:RunAnalyzers=false
for provider in Sqlite Postgres; do
  $ef migrations add "$name" --no-build --project src/Service --context ${provider}Tables --output-dir Migrations/$provider
done

# Keep the generated classes out of the public surface, and their files free of byte-order marks.
sed -i -e '1s/^\xEF\xBB\xBF//' -e 's/public partial class/internal partial class/' src/Service/Migrations/*/*.cs
