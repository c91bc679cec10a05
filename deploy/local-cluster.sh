#!/usr/bin/env bash
# Runs Redis, silos and the dashboard on loopback, with the settings of the manifests, until Ctrl-C or SIGTERM.
# usage: local-cluster.sh DIR [SILOS]    LOPINF names the program. REDIS_PORT and LOPINF_PORT choose the ports.
set -euo pipefail
folder=$(realpath -m "${1:?usage: local-cluster.sh DIR [SILOS]}")
silos=${2:-2}
lopinf=${LOPINF:-lopinf}
redis_port=${REDIS_PORT:-6379}

umask 077
"$(dirname "$0")/certificates.sh" "$folder/certificates"
[ -e "$folder/password" ] || openssl rand -hex 16 >"$folder/password"
{
  printf 'export LOPINF_CLUSTER=%q\n' "127.0.0.1:$redis_port"
  printf 'export LOPINF_REDIS_PASSWORD=%q\n' "$(cat "$folder/password")"
  printf 'export LOPINF_STORE=%q\n' "$folder/store"
  printf 'export LOPINF_CERTIFICATE=%q\n' "$folder/certificates/tls.crt"
  printf 'export LOPINF_KEY=%q\n' "$folder/certificates/tls.key"
  printf 'export LOPINF_AUTHORITY=%q\n' "$folder/certificates/ca.crt"
} >"$folder/settings"
source "$folder/settings"

# Redis goes last, so that the silos can hand their runs back.
members=()
stop() {
  kill "${members[@]}" 2>/dev/null || true
  for member in "${members[@]}"; do wait "$member" || true; done
  kill "$redis" 2>/dev/null || true
  wait
}
redis-server - --bind 127.0.0.1 --port "$redis_port" --dir "$folder" --appendonly yes --maxmemory-policy noeviction \
  <<<"requirepass $LOPINF_REDIS_PASSWORD" >"$folder/redis.log" &
redis=$!
trap stop EXIT
trap 'exit 0' INT TERM

cores=$(($(nproc) / silos))
for number in $(seq "$silos"); do
  "$lopinf" silo --threads $((cores > 0 ? cores : 1)) 2>"$folder/silo$number.log" &
  members+=($!)
done
"$lopinf" dashboard &
members+=($!)
echo "To use the cluster: source $folder/settings"
wait -n
