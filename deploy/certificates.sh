#!/bin/sh
# Makes an authority, and one certificate from it for silos, clients, Redis and the dashboard, in the given folder.
# What is there already is kept, so deleting tls.crt renews it. Each NAME is one by which browsers reach the dashboard.
# usage: certificates.sh DIR [NAME...]
set -eu
# shellcheck source=deploy/common.sh
. "$(dirname "$0")/common.sh"

[ $# -ge 1 ] || fail "Name the folder: certificates.sh DIR [NAME...]"
umask 077
folder=$(absolute_folder "$1")
shift
cd "$folder"
if [ -s ca.crt ] && [ -s tls.crt ] && [ -s tls.key ]; then exit 0; fi
require openssl "Install OpenSSL 1.1.1 or later."

# Browsers refuse a longer-lived certificate. The authority outlasts several of them.
member_days=825
authority_days=3650

names=DNS:localhost,IP:127.0.0.1
for name in "$@"; do
  case $name in
    '' | *[!A-Za-z0-9.:*-]*) fail "'$name' is no host name or IP address." ;;
    *:*) names=$names,IP:$name ;;
    *[!0-9.]*) names=$names,DNS:$name ;;
    *) names=$names,IP:$name ;;
  esac
done

# Files take their names only once they are whole.
work=.partial.$$
mkdir "$work"
trap 'rm -rf "$work"' EXIT

ssl() {
  openssl "$@" >"$work/said" 2>&1 && return
  cat "$work/said" >&2
  fail "openssl $1 failed, so there are no certificates in $folder. This script needs OpenSSL 1.1.1 or later."
}

# The extensions are in a file, since options for them differ between versions of OpenSSL.
cat >"$work/config" <<END
[req]
distinguished_name = subject
[subject]
[authority]
basicConstraints = critical,CA:TRUE
keyUsage = critical,keyCertSign
subjectKeyIdentifier = hash
[member]
basicConstraints = CA:FALSE
keyUsage = critical,digitalSignature
extendedKeyUsage = serverAuth,clientAuth
authorityKeyIdentifier = keyid
subjectAltName = $names
END

if [ ! -s ca.crt ]; then
  ssl ecparam -name prime256v1 -genkey -noout -out "$work/ca.key"
  ssl req -new -x509 -sha256 -days "$authority_days" -config "$work/config" -extensions authority \
    -subj '/CN=lopinf authority' -key "$work/ca.key" -out "$work/ca.crt"
  mv "$work/ca.key" "$work/ca.crt" .
fi
[ -s ca.key ] || fail "$folder has ca.crt but not ca.key, which signs new certificates. Bring it back, or use a new folder."

ssl ecparam -name prime256v1 -genkey -noout -out "$work/tls.key"
ssl req -new -config "$work/config" -subj /CN=lopinf -key "$work/tls.key" -out "$work/tls.csr"
ssl x509 -req -sha256 -days "$member_days" -extfile "$work/config" -extensions member \
  -CA ca.crt -CAkey ca.key -CAserial "$work/serial" -CAcreateserial -in "$work/tls.csr" -out "$work/tls.crt"
mv "$work/tls.key" "$work/tls.crt" .
