#!/bin/sh
# Writes ghc.txt: a line for each public library module, with the names that GHC's exports.
# It needs Debian's ghc, libghc-mtl-dev and libghc-split-dev.
set -eu
cd "$(dirname "$0")"
export LC_ALL=C

(cd ../../crates/libraries/lib && find . -name '*.hs' -not -path './Lamella/*') |
    sed 's/^\.\///; s/\.hs$//' | sort | while read -r path; do
    module=$(echo "$path" | tr / .)
    package=$(ghc-pkg find-module --simple-output "$module" | cut -d' ' -f1)
    folder=$(ghc-pkg field --simple-output "$package" import-dirs)
    # An export is `name`, `Parent{child …}`, or `Parent|{child …}` if the parent is not exported.
    names=$(ghc --show-iface "$folder/$path.hi" | sed -n '/^exports:/,/^[^ ]/s/^  //p' |
        sed 's/^[^ ]*|{//' | tr '{}' '  ' | tr -s ' ' '\n' |
        sed -E 's/^([A-Z][A-Za-z0-9_]*\.)+(.)/\2/' | sort -u | tr '\n' ' ')
    printf '%s %s\n' "$module" "$names" | sed 's/  */ /g; s/ $//'
done >ghc.txt
