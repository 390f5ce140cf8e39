#!/bin/sh
# Installs the peers if need be (Debian or Ubuntu), then compares episweep with them.
# Usage: bench/peers.sh [integration] [jobs] [profile]     (all three by default)
# JAVA_HOME and EPISWEEP_JAVA_OPTS choose the Java and its options, as for bin/episweep.
set -eu
cd "$(dirname "$0")/.."

if ! { echo '#include <boost/version.hpp>' | g++ -E -x c++ - && python3 -c 'import scipy' &&
  Rscript -e 'library(deSolve)'; } >/dev/null 2>&1; then
  sudo=$([ "$(id -u)" = 0 ] || echo sudo)
  $sudo apt-get update -qq
  $sudo apt-get install -y -qq g++ libboost-dev python3-scipy r-cran-desolve
fi

bin/episweep --version
exec python3 bench/peers/compare.py "$@"
