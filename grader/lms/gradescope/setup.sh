#!/usr/bin/env bash
# Gradescope runs this once, when it builds the image.
set -euo pipefail
root="${AUTOGRADER_ROOT:-/autograder}"

if ! python3 -c 'import sys; sys.exit(sys.version_info < (3, 10))'; then
    echo "The grader needs Python 3.10 or later. Choose Ubuntu 22.04 or a later base image." >&2
    exit 1
fi

# Gradescope's own harness needs the system's Python left alone.
if ! python3 -m venv "$root/venv"; then
    apt-get update
    DEBIAN_FRONTEND=noninteractive apt-get install -y python3-venv
    python3 -m venv --clear "$root/venv"
fi
"$root/venv/bin/python" -m pip install --disable-pip-version-check --no-cache-dir -r "$root/source/requirements.txt"

# Fail now, in front of the instructor, if the assignment cannot be solved here.
cd "$root/source"
"$root/venv/bin/python" -c 'import sys, grader; grader.load_assignment(sys.argv[1])' assignment/*
