#!/usr/bin/env bash
# Chromium, for the web page's end-to-end tests, and what the manual calls its API with.
exec bash .ci/apt-install chromium curl jq
