# The ratios to CRoaring, each against its target. Needs table.awk.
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

function kernel_lines_mean(suffix, operation,    n, product) {
	product = 1
	for (n = 2; n <= 4; n++)
		product *= ratio("kernel-lines-1e-" n, suffix, operation)
	return product ^ (1 / 3)
}

function add_ratio(value, operation, limit,    is_miss) {
	if (value && limit) {
		is_miss = operation == "size" ? value > limit + 0 : value < limit + 0
		checked++
		missed += is_miss
	}
	add_cell(value ? sprintf(is_miss ? "**%.2f**" : "%.2f", value) : "")
}

# Keeps those of the operations that were measured, with their limits.
function choose_columns(suffix, names, targets, floors,
                        all, all_targets, all_floors, count, i, d) {
	count = split(names, all, " ")
	split(targets, all_targets, " ")
	split(floors, all_floors, " ")
	shown = 0
	for (i = 1; i <= count; i++)
		for (d = 1; d <= dataset_count; d++)
			if (ratio(datasets[d], suffix, all[i])) {
				operations[++shown] = all[i]
				target[shown] = all_targets[i]
				floor[shown] = all_floors[i]
				break
			}
}

function add_limits(label, limits,    i) {
	new_row(label)
	for (i = 1; i <= shown; i++)
		add_cell(limits[i])
}

function report(title, suffix, names, targets, floors,    i, d) {
	choose_columns(suffix, names, targets, floors)
	if (!shown)
		return
	print title "\n"
	add_limits("Data set", operations)
	for (d = 1; d <= dataset_count; d++) {
		new_row(datasets[d])
		for (i = 1; i <= shown; i++)
			add_ratio(ratio(datasets[d], suffix, operations[i]), operations[i],
				floor[i])
	}
	if (floors != "")
		add_limits("*Limit for each data set*", floor)
	if (kernel_lines_mean(suffix, operations[1])) {
		new_row("kernel-lines, geometric mean")
		for (i = 1; i <= shown; i++)
			add_ratio(kernel_lines_mean(suffix, operations[i]), operations[i],
				target[i])
		if (targets != "")
			add_limits("*Target for that mean*", target)
	}
	print_table()
	tables++
}

END {
	report("Size as a share of CRoaring's, and speed as a multiple of its speed:",
		"", "size and_count and or decode nth next_geq contains build",
		"0.62 2 1.5 1.2 1.2 4 1.2 1.2 1", "1 1 0.9 0.8 0.9 1 0.8 0.8 0.8")
	report("The `avx2` kernel against CRoaring limited to AVX2:",
		"-avx2", "and_count and decode", "1 1 1", "")
	report("Operations without a target:", "",
		"andnot xor or_count andnot_count xor_count rank prev_leq " \
		"and_many or_many and_array or_array", "", "")
	if (!tables)
		print "There are no ratios, since slicing and CRoaring did not both run."
	else if (checked)
		printf "%d of %d targets and limits hold.%s\n", checked - missed, checked,
			(missed ? " The misses are in bold." : "")
}
