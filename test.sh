#!/bin/sh
# Runs every test, and first installs the Debian and npm packages that they need.
set -eu
cd "$(dirname "$0")"

missing=
command -v npm >/dev/null || missing=npm
for package in coq ocaml ocaml-findlib ocaml-compiler-libs make shellcheck hlint chromium \
    fonts-dejavu-core; do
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
npm ci --prefix crates/viewer --no-audit --no-fund

make -j"$(nproc)" -C proofs check
cargo test --locked --workspace --features lamella/coq,lamella/browser,lamella-proofs/coq
