#!/bin/sh
# Runs every test, and first installs the Debian packages that they need and this machine lacks.
set -eu
cd "$(dirname "$0")"

missing=
for package in coq ocaml ocaml-findlib ocaml-compiler-libs make shellcheck hlint; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
        missing="$missing $package"
done
if [ -n "$missing" ]; then
    as_root=
    [ "$(id -u)" = 0 ] || as_root=sudo
    $as_root apt-get update
    # shellcheck disable=SC2086 # The list is meant to split.
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $missing
fi

make -j"$(nproc)" -C proofs check
cargo test --locked --workspace --features lamella/coq,lamella-proofs/coq
