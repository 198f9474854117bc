#!/usr/bin/env bash
# Installs, with apt or Homebrew, those of the named tools that are missing.
set -euo pipefail

present() {
	case $1 in
	pip) python3 -m pip --version ;;
	venv) python3 -c 'import ensurepip, venv' ;;
	*) command -v "$1" ;;
	esac >/dev/null 2>&1
}

apt=() brew=()
for tool; do
	present "$tool" && continue
	case $tool in
	pip) apt+=(python3-pip) brew+=(python) ;;
	venv) apt+=(python3-venv) brew+=(python) ;;
	cbc) apt+=(coinor-cbc) brew+=(cbc) ;;
	lp_solve) apt+=(lp-solve) brew+=(lp_solve) ;;
	glpsol) apt+=(glpk-utils) brew+=(glpk) ;;
	pdftotext) apt+=(poppler-utils) brew+=(poppler) ;;
	sbatch) apt+=(slurm-wlm) brew+=(slurm) ;;
	munged) apt+=(munge) brew+=(munge) ;;
	ps) apt+=(procps) brew+=(procps) ;;
	*) apt+=("$tool") brew+=("$tool") ;;
	esac
done
[ ${#apt[@]} -gt 0 ] || exit 0

if command -v apt-get >/dev/null; then
	root=(env DEBIAN_FRONTEND=noninteractive)
	[ "$(id -u)" = 0 ] || root=(sudo "${root[@]}")
	echo "Installing ${apt[*]}" >&2
	"${root[@]}" apt-get update -qq
	"${root[@]}" apt-get install -y -qq --no-install-recommends "${apt[@]}"
elif command -v brew >/dev/null; then
	brew install "${brew[@]}"
else
	echo "There is no apt or Homebrew here. Install what Debian calls ${apt[*]}, and run this again." >&2
	exit 1
fi
