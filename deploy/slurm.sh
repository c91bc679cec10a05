#!/bin/sh
#SBATCH --job-name=lopinf
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --no-kill
#SBATCH --time=08:00:00
#SBATCH --signal=B:TERM@60
#
# Runs one study on a cluster that lives as long as the job. The same command resumes it.
# From the repository's root: sbatch deploy/slurm.sh STUDY.toml DIR [OPTION...]    DIR must be on a shared file system.
# The options go to lopinf sweep. LOPINF names the program, and REDIS_PORT chooses Redis's port.
set -eu

# Slurm runs a copy of this script, so its own path does not lead to the others.
if [ ! -e deploy/common.sh ]; then
  echo "error: There is no deploy/common.sh in $PWD. Run sbatch from the repository's root." >&2
  exit 1
fi
. deploy/common.sh

[ $# -ge 2 ] || fail "Name the study and the folder: sbatch deploy/slurm.sh STUDY.toml DIR"
[ -n "${SLURM_JOB_ID:-}" ] || fail "This script must run as a job. Start it with sbatch."
lopinf=${LOPINF:-lopinf}
port=${REDIS_PORT:-6379}
require "$lopinf" "Install it on every node, or give its path in LOPINF."
require redis-server "Install Redis, or load its module."
require openssl "Install OpenSSL 1.1.1 or later."

umask 077
study=$1
folder=$(absolute_folder "$2")
shift 2
deploy/certificates.sh "$folder/certificates"
LOPINF_REDIS_PASSWORD=$(openssl rand -hex 16)
export LOPINF_REDIS_PASSWORD
export LOPINF_STORE="$folder/shared"
export LOPINF_CERTIFICATE="$folder/certificates/tls.crt"
export LOPINF_KEY="$folder/certificates/tls.key"
export LOPINF_AUTHORITY="$folder/certificates/ca.crt"
export LOPINF_PATIENCE="${LOPINF_PATIENCE:-600}"

# An unfinished sweep is cancelled, or it would take the cores of the next job even if that has another study.
# A signal to srun would kill the silos, whereas scancel passes it on to them, so that they save their trainings and leave.
# Redis goes last.
silos=
client=
stop() {
  trap '' TERM
  is_unfinished=false
  if [ -n "$client" ] && kill "$client" 2>/dev/null; then
    is_unfinished=true
    wait "$client" || true
  fi
  if [ -n "$silos" ] && is_running "$silos"; then
    if $is_unfinished && is_running "$redis"; then "$lopinf" sweep "$study" --cancel --patience 5 || true; fi
    scancel --signal=TERM "$SLURM_JOB_ID" 2>/dev/null || kill "$silos" 2>/dev/null || true
    wait "$silos" || true
  fi
  stop_redis
}
trap stop EXIT
trap 'fail "The job was stopped. Nothing is lost: the same command resumes the sweep."' INT TERM

if redis-cli --help 2>&1 | grep -q -e --tls; then
  LOPINF_CLUSTER=rediss://$(uname -n):$port
  start_redis "$folder" "$port" --port 0 --tls-port "$port" \
    --tls-cert-file "$LOPINF_CERTIFICATE" --tls-key-file "$LOPINF_KEY" --tls-ca-cert-file "$LOPINF_AUTHORITY"
else
  echo "warning: This Redis was built without TLS, so the link to it is plain." >&2
  LOPINF_CLUSTER=$(uname -n):$port
  start_redis "$folder" "$port" --port "$port"
fi
export LOPINF_CLUSTER

# One silo that ends must not end the others, whatever the site's defaults are.
srun --kill-on-bad-exit=0 --wait=0 --no-kill --output="$folder/silo-%t.log" "$lopinf" silo --address auto &
silos=$!
"$lopinf" sweep "$study" --out "$folder" "$@" &
client=$!
while is_running "$client"; do
  if ! is_running "$silos"; then
    grep -h '^error' "$folder"/silo-*.log >&2 || true
    fail "All silos have ended. Their logs are in $folder."
  fi
  sleep 1
done
wait "$client"
