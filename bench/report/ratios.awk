# The ratios to CRoaring, each against its target. Needs common.awk.
#
# A size is ours over theirs, and a speed is their time over ours. Theirs is
# the better of the figures with and without runs.

function ratio(dataset, suffix, operation,    ours, theirs, with_runs) {
	if (!has(dataset, "slicing" suffix, operation))
		return 0
	ours = figure[dataset, "slicing" suffix, operation]
	if (has(dataset, "roaring" suffix, operation))
		theirs = figure[dataset, "roaring" suffix, operation] + 0
	if (has(dataset, "roaring-runs" suffix, operation)) {
		with_runs = figure[dataset, "roaring-runs" suffix, operation] + 0
		if (!theirs || with_runs < theirs)
			theirs = with_runs
	}
	if (!theirs)
		return 0
	return operation == "size" ? ours / theirs : theirs / ours
}

function add_ratio(value, operation, limit,    is_miss) {
	if (value && limit) {
		is_miss = operation == "size" ? value > limit + 0 : value < limit + 0
		checked++
		missed += is_miss
	}
	add_cell(value ? sprintf(is_miss ? "**%.2f**" : "%.2f", value) : "")
}

# Keeps those of the operations that were measured.
function choose_columns(suffix, names,    all, count, i, d) {
	count = split(names, all, " ")
	shown = 0
	for (i = 1; i <= count; i++)
		for (d = 1; d <= dataset_count; d++)
			if (ratio(datasets[d], suffix, all[i])) {
				operations[++shown] = all[i]
				break
			}
}

# Over the columns first..last, and the data sets whose names match.
function geometric_mean(suffix, first, last, pattern,    i, d, value, sum, count) {
	for (i = first; i <= last; i++)
		for (d = 1; d <= dataset_count; d++)
			if (datasets[d] ~ pattern &&
			    (value = ratio(datasets[d], suffix, operations[i]))) {
				sum += log(value)
				count++
			}
	return count ? exp(sum / count) : 0
}

function add_means(label, suffix, pattern,    i) {
	if (!geometric_mean(suffix, 1, shown, pattern))
		return
	new_row(label)
	for (i = 1; i <= shown; i++)
		add_ratio(geometric_mean(suffix, i, i, pattern))
}

# target is for the mean of the whole table, and limit for each of its cells.
function report(title, suffix, names, target, limit,    i, d, mean) {
	choose_columns(suffix, names)
	if (!shown)
		return
	print title "\n"
	new_row("Data set")
	for (i = 1; i <= shown; i++)
		add_cell(operations[i])
	for (d = 1; d <= dataset_count; d++) {
		new_row(datasets[d])
		for (i = 1; i <= shown; i++)
			add_ratio(ratio(datasets[d], suffix, operations[i]), operations[i],
				operations[i] == "size" ? SIZE_LIMIT : limit)
	}
	add_means("*Geometric mean*", suffix, "")
	add_means("*The same, kernel-lines*", suffix, "^kernel-lines")
	print_table()
	tables++
	if (!target)
		return
	mean = geometric_mean(suffix, 1, shown, "")
	checked++
	missed += mean < target
	printf "The geometric mean of all is " (mean < target ? "**%.2f**" : "%.2f") \
		". Its target is %s, with no cell below %s.\n\n", mean, target, limit
}

END {
	SIZE_LIMIT = 1
	report("Whole sets, as a multiple of CRoaring's speed:", "",
		"and_count and or andnot xor and_many or_many decode build", 2, 1)
	report("Point queries:", "", "nth next_geq prev_leq rank contains", 1.5, 0.85)
	report("The `avx2` kernel against CRoaring limited to AVX2:", "-avx2",
		"and_count and or decode", 1.4, 0.8)
	report("Size as a share of CRoaring's, and the speeds that have no target:", "",
		"size or_count andnot_count xor_count and_array or_array")
	if (!tables)
		print "There are no ratios, since slicing and CRoaring did not both run."
	else if (checked)
		printf "%d of %d targets and limits hold.%s\n", checked - missed, checked,
			(missed ? " The misses are in bold." : "")
}
