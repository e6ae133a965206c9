#!/usr/bin/env bash
# mark.sh SUBMISSION RESULTS.json
source="$(cd "$(dirname "$0")" && pwd)"
submission="$1" results="$2"
export PYTHONPATH="$source/lib" PYTHONUTF8=1 XDG_CACHE_HOME="$source/cache"
exec "$source/venv/bin/python" -P -m cflang @call@
