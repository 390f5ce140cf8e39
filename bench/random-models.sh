#!/bin/sh
# Holds many more random models to the theorems than the test suite does.
# Usage: bench/random-models.sh [SEEDS]     (1000 of each kind by default)
set -eu
cd "$(dirname "$0")/.."
exec mvn -B -ntp -Dquick test -Dtest=TheoremsTest,RandomModelsTest -Dseeds="${1:-1000}"
