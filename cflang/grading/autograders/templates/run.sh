#!/bin/sh
# PrairieLearn runs this as /grade/tests/run.sh, in the image that the Dockerfile describes.
grade="$(cd "$(dirname "$0")/.." && pwd)"
results="$grade/results/results.json"
mkdir -p "$grade/results" "$grade/student"

# cflang replaces these results, unless it cannot start or is killed.
cp "$grade/tests/unfinished.json" "$results"
python3 -P -m cflang @call@

# The results say what went wrong, and a job that fails might not show them.
exit 0
