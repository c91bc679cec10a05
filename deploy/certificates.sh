#!/usr/bin/env bash
# Makes an authority, and one certificate from it for silos and clients, in the given folder.
set -euo pipefail
umask 077
mkdir -p "${1:?usage: certificates.sh DIR}"
cd "$1"
if [ -e ca.crt ]; then exit 0; fi

new=(openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -days 825)
"${new[@]}" -subj "/CN=lopinf authority" -keyout ca.key -out ca.crt 2>/dev/null
"${new[@]}" -subj /CN=lopinf -CA ca.crt -CAkey ca.key -keyout tls.key -out tls.crt \
  -addext basicConstraints=CA:FALSE -addext extendedKeyUsage=serverAuth,clientAuth 2>/dev/null
