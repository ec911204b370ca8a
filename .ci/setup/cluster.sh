#!/usr/bin/env bash
# The nats-server of the series that the chart ships, from its makers' source, and the oldest that is supported, in /usr/sbin.
set -euo pipefail
version=$(sed -n "s/^export const NATS_VERSION = '\(.*\)';$/\1/p" services/launcher/find-nats.ts)
if [ "$(.tools/bin/nats-server --version 2>/dev/null)" != "nats-server: v$version" ]; then
  if command -v go >/dev/null; then
    rm -f .tools/bin/nats-server
    GOBIN="$PWD/.tools/bin" CGO_ENABLED=0 go install "github.com/nats-io/nats-server/v2@v$version"
  else
    echo "SKIPPED: Go is not on the PATH to build nats-server $version, so the tests that need it will skip."
  fi
fi
bash .ci/apt-install nats-server openssl
