#!/bin/sh
# Writes the fixture of the current format. Never write that of a released format again: it stands for users' folders.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
episweep=$here/../../../../bin/episweep
made=$(mktemp -d)
"$episweep" run "$here/job.yaml" --out "$made" --quiet
fixture=$here/format-$("$episweep" query "$made" "select format from episweep" | tail -n 1)
rm -rf "$fixture"
mkdir "$fixture"
cp "$made"/* "$fixture"
rm -rf "$made"
echo "$fixture"
