# shellcheck shell=bash
# TAP lines for tests that are written in bash.

failures=0

# check WHAT COMMAND...: passes if COMMAND succeeds, or else shows its output.
check() {
	local what=$1 output status
	shift
	# Within "if" or "||", the command's own failures would go unnoticed.
	set +e
	output=$(
		set -e
		"$@" 2>&1
	)
	status=$?
	set -e
	if ((status == 0)); then
		echo "ok - $what"
	else
		echo "not ok - $what"
		tail -n 40 <<<"$output" | sed 's/^/# /'
		failures=$((failures + 1))
	fi
}

# matches TEXT PATTERN: whether a line of TEXT matches the extended PATTERN.
matches() {
	grep -E -- "$2" <<<"$1" || {
		printf '%s\nNo line matches: %s\n' "$1" "$2"
		return 1
	}
}

# fails_with PATTERN COMMAND...
fails_with() {
	local pattern=$1 output
	shift
	if output=$("$@" 2>&1); then
		printf '%s\nThe command succeeded.\n' "$output"
		return 1
	fi
	matches "$output" "$pattern"
}

skip_all() {
	echo "ok - ${0##*/} # SKIP $1"
	exit 0
}

finish() {
	((failures == 0))
}
