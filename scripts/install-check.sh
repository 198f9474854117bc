#!/usr/bin/env bash
# Checks that greenfront prints a front outside the checkout, when it comes from
# a release archive, from the wheel, and by `go install` and pip from a local git URL of the last commit.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
module=$(go list -m)
work=$(mktemp -d)
trap 'chmod -R u+w "$work"; rm -rf "$work"' EXIT

# prints_front BINARY INSTANCE runs with no solver and no settings at hand.
prints_front() {
	(cd "$work" && env -i HOME="$work" "$1" front "$2" --format json) | python3 -c '
import json, sys
result = json.load(sys.stdin)
assert result["complete"] and len(result["points"]) > 1, "that is no complete front"
print(sys.argv[1], "printed a complete front of", len(result["points"]), "points")' "$1"
}

make dist PLATFORMS="$(go env GOHOSTOS)/$(go env GOHOSTARCH)" VERSION=v0.0.0-check
tar -xzf dist/greenfront-*.tar.gz -C "$work"
unpacked=$(echo "$work"/greenfront-*)
prints_front "$unpacked/greenfront" "$unpacked/testdata/workshop.json"
"$unpacked/greenfront" version | grep -F v0.0.0-check

# Git takes the module's address to a local repository. An empty module cache
# keeps that version out of the user's, and is filled from the user's.
git init --quiet --bare "$work/origin.git"
git -C "$work/origin.git" fetch --quiet --update-shallow "file://$checkout" HEAD:refs/tags/v0.0.1
git -C "$work/origin.git" update-ref HEAD 'v0.0.1^{commit}'
proxy="file://$(go env GOMODCACHE)/cache/download,$(go env GOPROXY)"
(
	cd "$work"
	export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0="url.file://$work/origin.git.insteadOf" GIT_CONFIG_VALUE_0="https://$module"
	export GIT_ALLOW_PROTOCOL=file GOPRIVATE=$module GOPROXY=$proxy GOSUMDB=off
	CGO_ENABLED=0 GOMODCACHE="$work/modules" GOBIN="$work/bin" go install -trimpath "$module/cmd/greenfront@v0.0.1"
)
prints_front "$work/bin/greenfront" "$unpacked/testdata/workshop.json"

# Each fresh environment must use its own command and its own HiGHS.
cp python/examples/projects.py "$work"
installs=0
for package in dist/greenfront-*.whl "git+file://$work/origin.git@v0.0.1#subdirectory=python"; do
	venv=$work/venv$((++installs))
	python3 -m venv "$venv"
	"$venv/bin/pip" install --quiet --disable-pip-version-check --no-compile "$package" "$(grep PuLP interop/requirements.txt)"
	(cd "$work" && env -i HOME="$work" "$venv/bin/python" projects.py) | grep -F "complete front"
	(cd "$work" && env -i HOME="$work" "$venv/bin/greenfront" solvers) | grep -F "$venv"
done
