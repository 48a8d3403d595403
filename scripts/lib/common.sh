# shellcheck shell=bash
# What every script needs: the project's root, messages and a scratch folder.

set -euo pipefail

PROJECT_ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export PG_CONFIG=${PG_CONFIG:-pg_config}
JOBS=${JOBS:-$(nproc)}

# A parallel make that runs a script does not share its job slots with it.
if [[ ${MAKEFLAGS:-} =~ \ -j[0-9]+\ --jobserver-auth=[^\ ]+ ]]; then
	MAKEFLAGS=${MAKEFLAGS/"${BASH_REMATCH[0]}"/}
fi

note() {
	printf '%s\n' "$*" >&2
}

die() {
	note "${0##*/}: $*"
	exit 1
}

# Runs a command, and shows its output only if it fails.
quietly() {
	local output status=0
	output=$("$@" 2>&1) || status=$?
	((status == 0)) || note "$output"
	return "$status"
}

project_make() {
	"${MAKE:-make}" --no-print-directory -C "$PROJECT_ROOT" "$@"
}

project_version() {
	sed -n "s/^default_version = '\(.*\)'/\1/p" "$PROJECT_ROOT/slicing.control"
}

# copy_project FOLDER: copies the working tree, less what was built in it. Objects
# that an earlier copy compiled stay, so that make can use them again.
copy_project() {
	mkdir -p "$1"
	find "$1" -path "$1/build" -prune -o ! -type d ! -name '*.o' -exec rm {} +
	# Status 1 only says that something was written meanwhile.
	{
		tar -C "$PROJECT_ROOT" -c --warning=no-file-changed \
			--exclude={./.git,./build,'*.o','*.so'} . || (($? == 1))
	} | tar -C "$1" -x --no-same-owner
}

is_root() {
	((EUID == 0))
}

# PostgreSQL refuses to run as root.
as_server_user() {
	if is_root; then
		setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups \
			env -C "$SCRATCH" HOME="$SCRATCH" TMPDIR="$SCRATCH" "$@"
	else
		env -C "$SCRATCH" TMPDIR="$SCRATCH" "$@"
	fi
}

give_to_server_user() {
	if is_root; then
		chown -R nobody: "$@"
	fi
}

# Stops every cluster under SCRATCH, those of an interrupted test included.
remove_scratch() {
	local pid_file
	trap '' INT TERM HUP PIPE
	while IFS= read -r -d '' pid_file; do
		as_server_user pg_ctl stop --mode=immediate \
			--pgdata="${pid_file%/*}" &>/dev/null || true
	done < <(find "$SCRATCH" -name postmaster.pid -print0)
	rm -rf "$SCRATCH"
}

# Sets SCRATCH to a private folder that goes away when the script ends.
#
# It is outside the checkout, which the server's user may be unable to enter.
# TMPDIR is passed over when that holds for it too, or when it would not do in
# the path of a socket, which is short and stands unquoted in settings.
make_scratch() {
	local parent=${TMPDIR:-/tmp}
	[[ $parent =~ ^/[[:alnum:]/._-]{0,50}$ ]] || parent=/tmp
	SCRATCH=/ as_server_user test -x "$parent" || parent=/tmp
	SCRATCH=$(mktemp -d "$parent/slicing.XXXXXX")
	trap remove_scratch EXIT
	trap 'exit 129' HUP
	trap 'exit 130' INT
	trap 'exit 143' TERM
	give_to_server_user "$SCRATCH"
}
