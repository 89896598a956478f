#!/bin/sh
# Fails if the built folder theories/$1 leaves a proof unfinished or declares an axiom, or if a
# statement in one of its Theorems.v rests on any assumption.
set -eu

unproved='Admitted|admit|give_up|Abort|Axioms?|Conjectures?|Admit Obligations|bypass_check'
unchecked='Unset (Guard|Positivity|Universe) Checking'
if grep -rnwE --include='*.v' "$unproved|$unchecked" "theories/$1"; then
    echo "$1: the lines above leave something unproved" >&2
    exit 1
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for file in "theories/$1"/*Theorems.v; do
    [ -e "$file" ] || continue
    module=Lamella.$(echo "${file#theories/}" | sed 's/\.v$//; s|/|.|g')
    # Coq lists the statements, so that none is missed. One term that names them all is walked once.
    printf 'Require %s.\nSet Search Output Name Only.\nSearch _ inside %s.\n' "$module" "$module" \
        > "$scratch/List.v"
    names=$(coqc -q -Q theories Lamella "$scratch/List.v")
    if [ -z "$names" ]; then
        echo "$file states nothing" >&2
        exit 1
    fi
    {
        echo "Require $module. Definition everything :="
        echo "$names" | sed 's/.*/let _ := @& in/'
        echo 'I. Print Assumptions everything.'
    } > "$scratch/Assumptions.v"
    coqc -q -Q theories Lamella "$scratch/Assumptions.v" > "$scratch/report"
    if grep -vx 'Closed under the global context' "$scratch/report"; then
        echo "$file rests on the assumptions above" >&2
        exit 1
    fi
    echo "$file: $(echo "$names" | wc -l) statements; $(cat "$scratch/report")"
done
