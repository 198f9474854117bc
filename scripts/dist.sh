#!/usr/bin/env bash
# Builds the release archives, the Python wheels and their checksums in dist/. Run it by `make dist`.
# Usage: dist.sh VERSION LDFLAGS OS/ARCH...
set -euo pipefail
version=$1 ldflags=$2
shift 2

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p "$stage"/common/{completions,testdata} "$stage/dist"
cp -R LICENSE README.md docs plans "$stage/common"
cp -R testdata/{workshop,bakery,night,classroom}.json testdata/{*.lp,*.csv,shops} "$stage/common/testdata"
bin/greenfront completion bash >"$stage/common/completions/greenfront.bash"
bin/greenfront completion zsh >"$stage/common/completions/_greenfront"
bin/greenfront completion fish >"$stage/common/completions/greenfront.fish"
bin/greenfront completion powershell >"$stage/common/completions/greenfront.ps1"

for platform; do
	os=${platform%/*} arch=${platform#*/}
	name=greenfront-${version//\//-}-$os-$arch
	cp -R "$stage/common" "$stage/$name"
	GOOS=$os GOARCH=$arch go build -ldflags "-s -w $ldflags" -trimpath -o "$stage/$name/" ./cmd/greenfront
	if [ "$os" = windows ]; then
		(cd "$stage" && python3 -m zipfile -c "dist/$name.zip" "$name")
	else
		tar -czf "$stage/dist/$name.tar.gz" -C "$stage" "$name"
	fi
	if [ "$platform" != windows/arm64 ]; then # HiGHS has no wheel there
		GOOS=$os GOARCH=$arch GREENFRONT_VERSION=$version \
			python3 -m pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir "$stage/dist" ./python
	fi
done

sum=(sha256sum)
command -v sha256sum >/dev/null || sum=(shasum -a 256)
(cd "$stage/dist" && "${sum[@]}" greenfront-* >SHA256SUMS)
rm -rf dist
mv "$stage/dist" dist
cat dist/SHA256SUMS
