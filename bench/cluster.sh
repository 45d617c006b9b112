#!/usr/bin/env bash
# Measures two one-thread workers on loopback, as CSV on standard output.
#   cluster.sh LRP FILE speed    five seeds for 30 s, on new workers and then on two local threads
#   cluster.sh LRP FILE kills    twenty runs of 8 s, each with a random worker killed at a random moment
set -euo pipefail
lrp=$1 file=$2
TMPDIR=$(mktemp -d)
export TMPDIR
workers=()
trap 'kill "${workers[@]}" 2>/dev/null; wait; rm -rf "$TMPDIR"' EXIT

start() {
  rm -f "$TMPDIR/$1.address"
  "$lrp" worker --threads 1 >"$TMPDIR/$1.address" 2>"$TMPDIR/$1.log" &
  workers[$1]=$!
  until [ -s "$TMPDIR/$1.address" ]; do sleep 0.1; done
}

# Prints the cost, the steps and the seconds of a solve, and whether its plan passes the check.
solve() {
  local began=$EPOCHREALTIME seconds
  rm -f "$TMPDIR/plan.json"
  "$lrp" solve "$file" --out "$TMPDIR/plan.json" "$@" >/dev/null 2>"$TMPDIR/client.log"
  seconds=$(awk "BEGIN { printf \"%.2f\", $EPOCHREALTIME - $began }")
  echo "$(sed -n 's/^ *"cost": *\([0-9.]*\),$/\1/p' "$TMPDIR/plan.json"),$(grep -o '"iterationsDone": *[0-9]*' "$TMPDIR/plan.json" | tr -dc 0-9)"\
",$seconds,$("$lrp" check "$file" "$TMPDIR/plan.json" >/dev/null && echo valid || echo invalid)"
}

if [ "$3" = speed ]; then
  echo "seed,where,cost,steps,seconds,plan,units,bytesToWorkers,bytesFromWorkers"
  for seed in 1 2 3 4 5; do
    start 0 && start 1
    row=$(solve --time 30 --seed $seed --cluster "$(cat "$TMPDIR/0.address")")
    kill "${workers[@]}" && wait
    echo "$seed,cluster,$row,$(tr -d , <<<"$(cat "$TMPDIR"/[01].log)" | awk '/ends after/ { n += $5; to += $8; from += $12 } END { print n "," to "," from }')"
    echo "$seed,local,$(solve --time 30 --seed $seed --threads 2),,,"
  done
else
  RANDOM=1
  echo "seed,killed,at,cost,steps,seconds,plan,warnings"
  start 0 && start 1
  for seed in $(seq 20); do
    victim=$((RANDOM % 2)) at=$((1 + RANDOM % 7)).$((RANDOM % 10))
    { sleep "$at" && kill -9 "${workers[$victim]}"; } &
    row=$(solve --time 8 --seed "$seed" --cluster "$(cat "$TMPDIR/0.address")")
    wait $! "${workers[$victim]}" 2>/dev/null || true
    echo "$seed,$victim,$at,$row,$(grep -c warning "$TMPDIR/client.log")"
    start $victim
  done
fi
