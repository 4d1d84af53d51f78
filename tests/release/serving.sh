#!/bin/bash
# serving.sh PROGRAM: has it serve `gallery` over TLS, with its dashboard, to an invited node.
# It needs only bash and curl, and an address on a private network in $ADDRESS.
set -euxo pipefail
temblor=$1
cd "$(mktemp -d)"
export XDG_DATA_HOME=$PWD XDG_CACHE_HOME=$PWD

"$temblor" serve gallery --listen "$ADDRESS:7440" --http "$ADDRESS:7441" --seconds 300 2>server.log &
server=$!
trap 'kill $server; cat server.log' EXIT
timeout 60 sh -c 'until grep -q "listening on" server.log; do sleep 0.2; done'

"$temblor" invite node >node.invitation
"$temblor" node --invitation-file node.invitation --group hall --record hall.wav --seconds 8
# Some seconds of nine channels, which are far from all zeros.
test "$(tr -d '\0' <hall.wav | wc -c)" -gt 1000000

get() { curl --silent --fail --cacert temblor/access/certificate.pem "https://$ADDRESS:7441/$1" "${@:2}"; }
[[ $(get '') == *app.js* ]]
test "$(get app.js | wc -c)" -gt 10000
test "$(get metrics --write-out '%{http_code}' || true)" = 401
[[ $(get metrics --header "Authorization: Bearer $("$temblor" invite viewer --token)") == *gallery* ]]
