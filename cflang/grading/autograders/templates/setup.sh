#!/usr/bin/env bash
# Gradescope runs this once, to build the image.
set -euo pipefail
source="$(cd "$(dirname "$0")" && pwd)"

# cflang needs Python 3.11. Gradescope's harness needs the image's own python3, so that stays as it is.
make_environment() {
    for python in python3 python3.11 python3.12 python3.13 python3.14; do
        if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null &&
            "$python" -m venv --clear "$source/venv" >/dev/null 2>&1; then
            return 0
        fi
    done
    return 1
}

if ! make_environment; then
    # The image's own Python may be new enough, and only lack venv.
    packages=(python3.11 python3.11-venv)
    if python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
        packages=(python3-venv)
    fi
    apt-get update
    DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${packages[@]}"
    make_environment || { echo "cflang needs Python 3.11 or later with venv, and found none" >&2; exit 1; }
fi

# The versions that the instructor has, or else whichever are built for this image.
install=("$source/venv/bin/python" -m pip install --quiet --no-cache-dir --only-binary :all:)
"${install[@]}" -r "$source/requirements.txt" || "${install[@]}" $(sed 's/==.*//' "$source/requirements.txt")
"$source/venv/bin/python" -m compileall -q "$source/lib"

# Marking an empty submission fills the caches, and shows any fault now and not to the first student.
trial="$(mktemp -d)"
mkdir "$trial/submission"
bash "$source/mark.sh" "$trial/submission" "$trial/results.json" >/dev/null
rm -r "$trial"
echo "cflang is ready"
