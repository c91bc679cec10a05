#!/usr/bin/env bash
#SBATCH --job-name=lopinf
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --time=08:00:00
#
# Runs one study on a cluster that lives as long as the job. The same command resumes it.
# From the repository's root: sbatch deploy/slurm.sh STUDY.toml DIR    DIR must be on a shared file system.
set -euo pipefail
study=${1:?usage: sbatch slurm.sh STUDY.toml DIR}
folder=$(realpath -m "${2:?usage: sbatch slurm.sh STUDY.toml DIR}")

umask 077
deploy/certificates.sh "$folder/certificates"
LOPINF_REDIS_PASSWORD=$(openssl rand -hex 16)
LOPINF_CLUSTER=$(hostname):6379
export LOPINF_REDIS_PASSWORD LOPINF_CLUSTER
export LOPINF_STORE=$folder/shared
export LOPINF_CERTIFICATE=$folder/certificates/tls.crt
export LOPINF_KEY=$folder/certificates/tls.key
export LOPINF_AUTHORITY=$folder/certificates/ca.crt
export LOPINF_PATIENCE=600

redis-server - --port 6379 --dir "$folder" --appendonly yes --maxmemory-policy noeviction \
  <<<"requirepass $LOPINF_REDIS_PASSWORD" >"$folder/redis.log" &
redis=$!
srun --output="$folder/silo-%t.log" lopinf silo --address auto &
silos=$!
trap 'kill "$silos"; wait "$silos" || true; kill "$redis"; wait' EXIT

lopinf sweep "$study" --out "$folder"
