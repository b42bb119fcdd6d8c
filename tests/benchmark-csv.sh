#!/usr/bin/env bash
# Times the reading of a large CSV file, on one core, and shows the peak memory beside the size of its matrix.
# The time is that of a whole process, dcdsl predict, which reads the table into a matrix and multiplies it once.
# It needs Linux, GNU time and a Release build. Usage: bash tests/benchmark-csv.sh [MEGABYTES [FORMAT...]]
set -euo pipefail
tool="$(cd "$(dirname "$0")/.." && pwd)/src/DcDsl.Cli/bin/Release/net10.0/dcdsl.dll"
megabytes=${1:-1000}
formats=("${@:2}")
[ ${#formats[@]} -gt 0 ] || formats=(%.17g %.6f %.3f)
columns=50
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

seq -s, -f 'x%g' "$columns" >header.csv
printf '%-8s %8s %8s %6s %10s %8s %14s\n' Numbers MB Seconds MB/s 'Matrix MB' 'Peak MB' 'Peak / matrix'
for format in "${formats[@]}"; do
    awk -v format="$format" -v columns="$columns" 'BEGIN {
        for (row = 0; row < 20000; row++)
            for (column = 1; column <= columns; column++)
                printf format (column < columns ? "," : "\n"), 20 * rand() - 10
    }' >block.csv
    cat header.csv <(head -200 block.csv) >small.csv
    dotnet "$tool" regress small.csv --target x1 --save model.json >/dev/null

    blocks=$((megabytes * 1000000 / $(stat -c %s block.csv) + 1))
    { cat header.csv; for _ in $(seq "$blocks"); do cat block.csv; done; } >large.csv
    sync large.csv
    /usr/bin/time -o measured -f '%e %M' taskset -c 0 dotnet "$tool" predict model.json large.csv >/dev/null
    awk -v format="$format" -v bytes="$(stat -c %s large.csv)" -v matrix=$((blocks * 20000 * columns * 8)) '{
        printf "%-8s %8.0f %8.2f %6.0f %10.0f %8.0f %14.2f\n",
            format, bytes / 1e6, $1, bytes / 1e6 / $1, matrix / 1e6, $2 * 1024 / 1e6, $2 * 1024 / matrix
    }' measured
done
