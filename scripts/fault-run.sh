#!/usr/bin/env bash
# Runs jobs on two workers through kill -9s, a stalling S3 and a database crash, and checks that nothing is lost.
# It needs PostgreSQL installed.
# usage: scripts/fault-run.sh [JOBS [KILLS [SEED]]]
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/install-s3rver.sh
AWS_EC2_METADATA_DISABLED=true FAULT_JOBS=${1:-200} FAULT_KILLS=${2:-20} FAULT_SEED=${3:-1} FAULT_LEASE_SECONDS=15 \
  dotnet test tests/Service.Tests --configuration Release --filter FaultRun --logger 'console;verbosity=detailed'
