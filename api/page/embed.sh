#!/bin/sh
# Prints the C source of the table in api/page.h. Usage: embed.sh CHART_JS FILE...
set -eu

echo '#include "api/page.h"'
number=0 table=
for file; do
    name=${file##*/}
    [ $number -gt 0 ] || name=chart.min.js
    number=$((number + 1))
    bytes=$(od -An -v -tu1 "$file")
    echo "static const unsigned char file_${number}[] = {"
    echo "$bytes" | sed 's/[0-9][0-9]*/&,/g'
    echo '};'
    table="$table{\"$name\", file_$number, sizeof file_$number},"
done
echo "const Asset assets[] = {$table{0}};"
