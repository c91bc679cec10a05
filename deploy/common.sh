# shellcheck shell=sh
# What the scripts of this folder share. They use only what POSIX has, so that they also run on macOS.

fail() {
  echo "error: $*" >&2
  exit 1
}

# usage: require PROGRAM REMEDY
require() {
  command -v "$1" >/dev/null || fail "$1 is not found. $2"
}

# Makes a folder where there is none, and prints its absolute path.
absolute_folder() {
  mkdir -p -- "$1" && (CDPATH='' cd -- "$1" && pwd)
}

is_running() {
  kill -0 "$1" 2>/dev/null
}

# Starts Redis with the password LOPINF_REDIS_PASSWORD, sets $redis to its process, and waits until it serves.
# usage: start_redis DIR PORT [OPTION...]
start_redis() {
  redis_log=$1/redis.log
  redis_folder=$1
  redis_port=$2
  shift 2
  : >"$redis_log"

  # Other users can read a command line, so the password goes through standard input.
  redis-server - --dir "$redis_folder" --appendonly yes --maxmemory-policy noeviction "$@" >>"$redis_log" 2>&1 <<END &
requirepass $LOPINF_REDIS_PASSWORD
END
  redis=$!
  until grep -qi 'ready to accept' "$redis_log"; do
    if ! is_running "$redis"; then
      redis=
      tail -n 3 "$redis_log" >&2
      if grep -qi 'already in use' "$redis_log"; then
        fail "Port $redis_port is taken, so Redis cannot start. Stop what listens there, or choose another with REDIS_PORT."
      fi
      fail "Redis did not start. Its log is $redis_log."
    fi
    sleep 1
  done
}

stop_redis() {
  [ -n "${redis:-}" ] || return 0
  kill "$redis" 2>/dev/null || true
  wait "$redis" || true
}
