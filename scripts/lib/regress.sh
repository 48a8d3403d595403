# shellcheck shell=bash
# Runs the pg_regress scripts of sql/ on the server that PGHOST names.

supported_kernels() {
	local kernel
	for kernel in scalar avx2 avx512 neon; do
		if psql -Xq -c "LOAD 'slicing'" -c "SET slicing.kernel = $kernel" \
			2>/dev/null; then
			echo "$kernel"
		fi
	done
}

# run_regress LABEL [SCRIPT...]: prints a TAP line for each script, and leaves
# the output in build/regress/LABEL/results.
run_regress() {
	local label=$1 output=build/regress/$1 status=0
	shift
	rm -rf "${PROJECT_ROOT:?}/$output"
	mkdir -p "$PROJECT_ROOT/$output"
	project_make --silent installcheck ${1:+"REGRESS=$*"} \
		EXTRA_REGRESS_OPTS="--outputdir=$output" 2>&1 |
		regress_output_to_tap "$label" || status=$?
	if [[ -s $PROJECT_ROOT/$output/regression.diffs ]]; then
		head -n 200 "$PROJECT_ROOT/$output/regression.diffs" | sed 's/^/# /'
	fi
	return "$status"
}

# run_regress_under KERNELS LABEL_PREFIX [SCRIPT...]: the same under each of the
# kernels, where "all" stands for those that this CPU has.
run_regress_under() {
	local kernels=$1 prefix=$2 kernel status=0
	shift 2
	[[ $kernels != all ]] || kernels=$(supported_kernels)
	[[ -n $kernels ]] || die "the server accepts no kernel"
	for kernel in $kernels; do
		PGOPTIONS="-c slicing.kernel=$kernel" run_regress "$prefix$kernel" "$@" ||
			status=1
	done
	return "$status"
}

# pg_regress prints "test NAME ... ok" up to 15, and "ok 1 - NAME" from 16.
regress_output_to_tap() {
	sed -uE \
		-e "s/^test +([^ ]+) +\.\.\. ok +(.*)/ok - regress \1 ($1, \2)/;t" \
		-e "s/^test +([^ ]+) +\.\.\. .*/not ok - regress \1 ($1)/;t" \
		-e "s/^((not )?ok) +[0-9]+ +- +([^ ]+) +(.*)/\1 - regress \3 ($1, \4)/;t" \
		-e '/^(=|\(using|\+\+\+|[A-Z ]*$| All |# |1\.\.|NOTICE)/d' -e 's/^/# /'
}
