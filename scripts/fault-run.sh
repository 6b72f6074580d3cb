#!/usr/bin/env bash
# Runs jobs on two workers through kill -9s, a stalling S3 and a database crash, and checks that nothing is lost.
# It needs PostgreSQL installed.
# usage: scripts/fault-run.sh [JOBS [KILLS [SEED]]]
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/install-s3rver.sh

# Each kill starts a host again, which would otherwise spend the run compiling its libraries.
dotnet publish tests/Service.Tests --configuration Release --output artifacts/fault-run --verbosity quiet --use-current-runtime \
  -nodeReuse:false -p:SelfContained=false -p:PublishReadyToRun=true -p:RunAnalyzers=false -p:ArtifactsPath="$PWD/artifacts/for-fault-run"
AWS_EC2_METADATA_DISABLED=true FAULT_JOBS=${1:-200} FAULT_KILLS=${2:-20} FAULT_SEED=${3:-1} FAULT_LEASE_SECONDS=15 \
  dotnet test artifacts/fault-run/Likewise.Service.Tests.dll --filter FaultRun --logger 'console;verbosity=detailed'
