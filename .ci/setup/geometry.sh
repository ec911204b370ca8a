#!/usr/bin/env bash
# GEOS, for the independent check of layouts.
exec bash .ci/apt-install python3-shapely
