#!/bin/sh
# Runs Redis, silos and the dashboard on loopback, with mutual TLS, until Ctrl-C or SIGTERM.
# usage: local-cluster.sh DIR [SILOS]    LOPINF names the program. REDIS_PORT and LOPINF_PORT choose the ports.
set -eu
deploy=$(dirname "$0")
# shellcheck source=deploy/common.sh
. "$deploy/common.sh"

[ $# -ge 1 ] || fail "Name the folder: local-cluster.sh DIR [SILOS]"
count=${2:-2}
lopinf=${LOPINF:-lopinf}
port=${REDIS_PORT:-6379}
case $count in
  0* | *[!0-9]*) fail "SILOS is '$count', but must be a whole number from 1." ;;
esac
require "$lopinf" "Install it, or give its path in LOPINF."
require redis-server "Install Redis."
require openssl "Install OpenSSL 1.1.1 or later."

umask 077
folder=$(absolute_folder "$1")
"$deploy/certificates.sh" "$folder/certificates"
[ -s "$folder/password" ] || openssl rand -hex 16 >"$folder/password"
LOPINF_REDIS_PASSWORD=$(cat "$folder/password")

# Redis goes last, so that the silos can hand their runs back.
silos=
dashboard=
stop() {
  for member in $silos $dashboard; do kill "$member" 2>/dev/null || true; done
  for member in $silos $dashboard; do wait "$member" || true; done
  stop_redis
}
trap stop EXIT
trap 'exit 0' INT TERM
start_redis "$folder" "$port" --bind 127.0.0.1 --port "$port"

setting() {
  printf "export %s='%s'\n" "$1" "$(printf '%s\n' "$2" | sed "s/'/'\\\\''/g")"
}
{
  setting LOPINF_CLUSTER "127.0.0.1:$port"
  setting LOPINF_REDIS_PASSWORD "$LOPINF_REDIS_PASSWORD"
  setting LOPINF_STORE "$folder/store"
  setting LOPINF_CERTIFICATE "$folder/certificates/tls.crt"
  setting LOPINF_KEY "$folder/certificates/tls.key"
  setting LOPINF_AUTHORITY "$folder/certificates/ca.crt"
} >"$folder/settings.partial"
mv "$folder/settings.partial" "$folder/settings"
# shellcheck source=/dev/null
. "$folder/settings"

cores=$(($(getconf _NPROCESSORS_ONLN) / count))
number=0
while [ $((number += 1)) -le "$count" ]; do
  "$lopinf" silo --threads $((cores > 0 ? cores : 1)) 2>"$folder/silo$number.log" &
  silos="$silos $!"
done
"$lopinf" dashboard &
dashboard=$!
echo "To use the cluster: source $folder/settings"

while sleep 1; do
  is_running "$redis" || fail "Redis has ended. Its log is $folder/redis.log."
  living=
  for silo in $silos; do
    if is_running "$silo"; then living="$living $silo"; fi
  done
  if [ "$living" != "$silos" ]; then
    silos=$living
    grep -h '^error' "$folder"/silo*.log >&2 || true
    [ -n "$silos" ] || fail "All silos have ended. Their logs are in $folder."
    echo "warning: A silo has ended, and the others go on. Their logs are in $folder." >&2
  fi
  is_running "$dashboard" || fail "The dashboard has ended. If its port is taken, choose another with LOPINF_PORT."
done
