# shellcheck shell=sh
# Usage: sh -s survey|install INPUT PYTHON, where INPUT is rbac.c or a built library.
#
# Each library that this installs leaves a receipt, named by its checksum, that says what it was made from.
# A library without a receipt came with the switch, whose vtysh needs symbols that ours lacks.
set -eu
umask 022
export PATH="$PATH:/usr/sbin:/sbin"
job=$1 input=$2 python=$3
state=${input%/*}
library=/usr/lib/librbac.so.0.1.0

fail() { echo "$1" >&2 && exit 1; }
checksum() { sha256sum <"$1" | cut -c1-64; }
receipt() { echo "$state/receipt-$(checksum "$1")"; }
recipe() { cat "$input" /usr/include/rbac.h 2>/dev/null | sha256sum; }
compiler() { command -v cc || command -v gcc; }
from_source() { [ "${input##*.}" = c ]; }

condition() {
    for file in /lib*/librbac.so* /usr/lib*/librbac.so* /usr/lib/*/librbac.so* /usr/local/lib*/librbac.so*; do
        if [ -f "$file" ] && [ ! -f "$(receipt "$file")" ]; then echo shipped && return; fi
    done
    if [ -f "$library" ] && [ "$(cat "$(receipt "$library")")" = "$(recipe)" ] &&
        [ "$(stat -c '%u %a' "$library")" = "0 755" ] && [ -f /usr/lib/librbac.so ] && [ -f /usr/lib/librbac.so.0 ]; then
        echo current
    else
        echo stale
    fi
}

require_compiler() {
    compiler >/dev/null && return
    fail "The host has no C compiler for librbac. Install one, or set openswitch_rbac_library to a built library."
}

survey() {
    found=$(condition)
    if [ "$found" = stale ] && from_source; then require_compiler; fi
    echo "library: $found"
    "$python" -c 'import json, sysconfig; print("modules: " + json.dumps(sysconfig.get_path("purelib")))'
    missing=
    for folder in "$state" /usr/include; do [ -d "$folder" ] || missing="$missing$folder, "; done
    echo "missing: [$missing]"
}

require_loadable() {
    "$python" -c 'import ctypes' 2>/dev/null || return 0
    "$python" -c '
import ctypes, sys
library = ctypes.CDLL(sys.argv[1])
library.rbac_check_user_permission, library.rbac_get_user_permissions, library.rbac_get_user_role
' "$1" || fail "openswitch_rbac_library is not a librbac that this host can load. Build it for the host's processor."
}

install_library() {
    [ "$(condition)" != shipped ] || fail "The host has a librbac of its own now, and it stays. Run again."
    new=/usr/lib/.librbac.new
    trap 'rm -f "$new"' EXIT
    if from_source; then
        require_compiler
        "$(compiler)" -std=c99 -O2 -Wall -Wextra -fPIC -shared -Wl,-soname,librbac.so.0 -o "$new" "$input"
    else
        cp "$input" "$new"
        require_loadable "$new"
    fi
    chmod 755 "$new"
    recipe >"$(receipt "$new")"
    mv -f "$new" "$library"
    for link in librbac.so librbac.so.0; do ln -sf "${library##*/}" "/usr/lib/$link"; done
    if command -v ldconfig >/dev/null; then ldconfig; fi
}

case $job in
survey) survey ;;
install) install_library ;;
esac </dev/null
