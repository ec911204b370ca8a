#!/usr/bin/env bash
# Chromium, for the web page's end-to-end tests.
exec bash .ci/apt-install chromium
