# The paper's tables. Needs common.awk, and -v table=NAME: an operation, "sizes"
# for the public data, "simd", or "breakdown", which reads breakdown.csv.

function rounded(value) {
	return sprintf(value >= 100 ? "%.0f" : value >= 10 ? "%.1f" : "%.2f", value)
}

function add_figure(dataset, name, operation) {
	add_cell(has(dataset, name, operation) ? \
		rounded(figure[dataset, name, operation] + 0) : "")
}

function add_density_headings(suffix,    n) {
	for (n = 2; n <= 4; n++)
		add_cell("1e-" n suffix)
}

function add_densities(name, operation,    n) {
	for (n = 2; n <= 4; n++)
		add_figure("kernel-lines-1e-" n, name, operation)
}

# A baseline's AND and OR give an array, and no set.
function operation_table(operation,    is_list_query, i, name) {
	is_list_query = operation == "and" || operation == "or"
	new_row("System")
	add_density_headings("")
	if (is_list_query)
		add_density_headings(", set")
	for (i = 1; i <= system_count; i++) {
		name = systems[i]
		if (name == "paper" && operation != "size")
			continue
		new_row("`" name "`")
		if (is_list_query && name ~ /^(roaring|slicing)/)
			add_densities(name, operation "_array")
		add_densities(name, operation)
	}
}

function sizes_table(    d, i) {
	new_row("Data set")
	for (i = 1; i <= system_count; i++)
		add_cell("`" systems[i] "`")
	for (d = 1; d <= dataset_count; d++) {
		if (datasets[d] ~ /^kernel-lines/)
			continue
		new_row(datasets[d])
		for (i = 1; i <= system_count; i++)
			add_figure(datasets[d], systems[i], "size")
	}
}

function add_speedups(name, operation,    n, dataset) {
	for (n = 2; n <= 4; n++) {
		dataset = "kernel-lines-1e-" n
		if (has(dataset, name, operation) && has(dataset, "slicing-scalar", operation))
			add_cell(sprintf("%.1f", figure[dataset, "slicing-scalar", operation] / \
				figure[dataset, name, operation]))
		else
			add_cell("")
	}
}

function simd_table(    operations, count, i) {
	count = split("and_count and or decode nth next_geq contains build", operations, " ")
	new_row("Operation")
	add_density_headings(", `avx2`")
	add_density_headings(", best")
	for (i = 1; i <= count; i++) {
		new_row("`" operations[i] "`")
		add_speedups("slicing-avx2", operations[i])
		add_speedups("slicing", operations[i])
	}
}

table == "breakdown" && FNR > 1 {
	if (!(($2, $3) in is_part))
		parts[++part_count] = $2 SUBSEP $3
	is_part[$2, $3] = 1
	figure[$1, $2 SUBSEP $3, "members"] = $4
	figure[$1, $2 SUBSEP $3, "bits"] = $5
}

function breakdown_table(    i, names) {
	new_row("Part")
	add_density_headings(", % of members")
	add_density_headings(", bits")
	for (i = 1; i <= part_count; i++) {
		split(parts[i], names, SUBSEP)
		new_row("`" names[1] "` " names[2])
		add_densities(parts[i], "members")
		add_densities(parts[i], "bits")
	}
}

END {
	system_count = split("vbyte ef bic pef roaring roaring-runs paper slicing", systems, " ")
	if (table == "sizes")
		sizes_table()
	else if (table == "simd")
		simd_table()
	else if (table == "breakdown")
		breakdown_table()
	else
		operation_table(table)
	print_table()
}
