#!/usr/bin/env bash
# Installs isud from its tarball, as a .deb and from this clone, and uses each installation.
# Everything goes into a temporary folder. Usage: package.sh BUILD_FOLDER
set -euo pipefail
build=$(realpath "$1")
checkout=$(realpath "$(dirname "$0")/..")
version=$("$build/isud" --version | cut -d' ' -f2)
tarball=$build/isud-$version.tar.gz
# Two builds run at once, since configure keeps only one core busy.
jobs=$(((${JOBS:-$(nproc)} + 1) / 2))
# The other tests have run on the same sources, so these builds need only be quick.
quick=(--quiet --disable-dependency-tracking CFLAGS=-O0 CXXFLAGS=-O0)
scratch=$(mktemp -d)
trap 'wait; rm -rf "$scratch"' EXIT

fail() {
    echo "package.sh: $*" >&2
    exit 1
}

check_contents() {
    local missing
    tar -tf "$tarball" "isud-$version"/man/prebuilt/{isud.1,isudd.8} >/dev/null
    missing=$(comm -23 <(git -C "$checkout" ls-files ':!.*' ':!*/.*' ':!README' | sort) \
        <(tar -tf "$tarball" | cut -d/ -f2- | sort))
    [[ -z $missing ]] || fail "the tarball lacks: $missing"
}

# Usage: check_units FOLDER
check_units() {
    local complaints
    # verify only warns of a setting that it cannot read.
    if ! complaints=$(systemd-analyze verify --man=no "$1"/isudd.{service,socket} 2>&1) ||
        [[ $complaints == *isudd* ]]; then
        fail "$complaints"
    fi
    # In tenths: an exposure of 1.5 out of 10.
    systemd-analyze security --offline=true --threshold=15 "$1/isudd.service"
}

# distcheck ends with `make installcheck`. A tarball must give man pages without help2man.
from_tarball() {
    make -s -C "$build" -j"$jobs" distcheck TESTS=tests/formats/plan check_PROGRAMS=tests/formats/plan \
        check_LTLIBRARIES=tests/libsuites.la \
        DISTCHECK_CONFIGURE_FLAGS="${quick[*]} --without-help2man"
}

from_deb() {
    local root=$scratch/deb
    (cd "isud-$version" && DEB_BUILD_OPTIONS='nocheck noopt noautodbgsym' \
        DEB_CFLAGS_STRIP=-g DPKG_DEB_COMPRESSOR_TYPE=none \
        dpkg-buildpackage -b -uc -us -Pnocheck -J"$jobs")
    dpkg-deb -x "isud_$version"_*.deb "$root"
    "$checkout/tests/installed.sh" "$root" /usr/bin \
        "/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)/pkgconfig" \
        /usr/share/doc/isud/examples /usr/share/man
    grep -x ExecStart=/usr/bin/isudd "$root/lib/systemd/system/isudd.service"
    test -f "$root$(sed -n 's/^EnvironmentFile=-//p' "$root/lib/systemd/system/isudd.service")"
}

from_clone() {
    local root=$scratch/clone
    make -s -C "$build" install installcheck DESTDIR="$root" -j1
    # systemd-analyze looks for the program where the unit says that it is.
    sed -i "s|^ExecStart=|&$root|" "$root/usr/local/lib/systemd/system/isudd.service"
    check_units "$root/usr/local/lib/systemd/system"
}

# Runs a function, and shows its output only if it fails.
quietly() {
    local start=$SECONDS
    # In the background, so that `set -e` holds inside it though its status is tested.
    "$1" &>"$1.log" &
    wait $! || { tail -n 100 "$1.log" >&2 && fail "$1 failed"; }
    echo "$1 passed in $((SECONDS - start)) s"
}

cd "$scratch"
make -s -C "$build" dist
check_contents
tar -xf "$tarball"
quietly from_deb &
deb=$!
quietly from_clone
quietly from_tarball
wait "$deb"
