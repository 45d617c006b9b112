#!/bin/sh
# Writes this folder's files again. Its argument is the folder of the benchmark sets, and lrp must be on the PATH.
set -eu
sets=$1
here=$(dirname "$0")
made=$(mktemp -d)
trap 'rm -r "$made"' EXIT

generate() {
    name=$1
    shift
    lrp generate "$@" --out "$made/$name.json"
}

ablate() {
    name=$1 file=$2 steps=$3
    shift 3

    # 3 only says that the profiled seed found no plan.
    lrp profile "$file" --iterations "$steps" --threads 1 --ablate "$@" --out "$here/$name.json" || [ $? = 3 ]
}

generate windows location-routing --customers 150 --windows narrow --kinds 3
generate reorder-point reorder-point --customers 150
generate multi-product multi-product --customers 150
generate periods-4 multi-period --customers 40 --depots 5 --periods 4
generate periods-12 multi-period --customers 25 --depots 4 --periods 12
generate refill refill --customers 150
generate refill-large refill --customers 1000
generate supply-chain supply-chain --sites 60

ablate depots "$sets/tuzun/coordP122122.dat" 150000
ablate long-routes "$sets/x/X-n261-k13.vrp" 150000
ablate depots-windows "$sets/depots-windows/PR11A.vrp" 60000
ablate kinds-windows "$made/windows.json" 60000
ablate trips "$sets/trips/R201R0.5.vrp" 50000
ablate reorder-point "$made/reorder-point.json" 80000
ablate multi-product "$made/multi-product.json" 80000

ablate tabu-depots "$sets/tuzun/coordP122122.dat" 30000 --search tabu
ablate tabu-depots-windows "$sets/depots-windows/PR11A.vrp" 20000 --search tabu
ablate tabu-reorder-point "$made/reorder-point.json" 20000 --search tabu

ablate periods-one-depot "$sets/dimacs-large/L_abs1n50_2_H.dat" 80000
ablate periods-4 "$made/periods-4.json" 40000
ablate periods-12 "$made/periods-12.json" 80000

ablate refill "$made/refill.json" 100000
ablate refill-fleet "$sets/refill-fleet/pr03.json" 100000
ablate refill-opening "$here/../../examples/heating-oil.json" 30000

ablate supply-chain "$made/supply-chain.json" 30000
ablate supply-fleet "$sets/supply-fleet/X125-HVRP.json" 50000
ablate supply-roads "$sets/dondo/example-4-windows.json" 20000

# The operators that had shown nothing, on more and other seeds.
again() {
    name=$1 file=$2 steps=$3
    shift 3
    ablate "again-$name" "$file" "$steps" --seeds 9..40 "$@"
}

again_tabu() { again "$@" --search tabu --leave-out or-opt --leave-out "exchange strings"; }
again_periods() { again "$@" --leave-out "reschedule routes" --leave-out "reroute visits" --leave-out "2-opt and 2-opt*"; }

again_tabu tabu-long-routes "$sets/x/X-n261-k13.vrp" 30000
again_tabu tabu-short-routes "$sets/x/X-n129-k18.vrp" 30000
again_tabu tabu-kinds-windows "$made/windows.json" 20000
again_periods periods-long-routes "$sets/dimacs-large/L_abs1n100_2_L.dat" 60000
again_periods periods-12 "$made/periods-12.json" 80000
again refill "$made/refill.json" 100000 --leave-out "move trips"
again refill-fleet "$sets/refill-fleet/pr03.json" 100000 --leave-out "move trips"
again refill-hours "$sets/refill-fleet/pr01.json" 50000 --leave-out "move trips"
ablate again-refill-tight "$sets/refill-fleet/pr01.json" 50000 --seeds 9..136 --leave-out "move trips" \
    --set vehicle.maxDuration=432
again refill-large "$made/refill-large.json" 200000 --leave-out "move trips"
again refill-vehicles "$made/refill.json" 100000 --leave-out "move trips" \
    --set vehicle.count=10 --set vehicle.maxDuration=400 --set vehicle.fixedCost=200
again supply-chain "$made/supply-chain.json" 30000 --leave-out "change sources" --leave-out "2-opt and 2-opt*"
again supply-fleet "$sets/supply-fleet/X261-HD.json" 40000 --leave-out "2-opt and 2-opt*"
again supply-long-routes "$sets/supply-windows/R2_10_1.json" 30000 --leave-out "2-opt and 2-opt*"

# Equal iterations would flatter a dear operator and wrong a cheap one, so these have equal time, on an idle core.
timed() {
    name=$1 file=$2
    shift 2
    lrp profile "$file" --time 2 --threads 1 --ablate --seeds 1..8 "$@" --out "$here/timed-$name.json"
}

timed long-routes "$sets/belgium/Leuven2.vrp" --leave-out "insert and eject" --leave-out "swap tails and eject"
timed short-routes "$sets/belgium/Leuven1.vrp" --leave-out "insert and eject" --leave-out "swap tails and eject"
timed supply-windows "$sets/supply-windows/RC1_10_1.json" --leave-out "2-opt and 2-opt*"
timed supply-fleet "$sets/supply-fleet/X223-HVRP.json" --leave-out "2-opt and 2-opt*"
timed supply-splits "$sets/supply-splits/p11_1090.json" --leave-out "2-opt and 2-opt*"
