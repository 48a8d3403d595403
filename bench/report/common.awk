# Shared by the reports: reads core.csv, and prints aligned Markdown tables.

BEGIN { FS = "," }

FNR > 1 {
	if (!($1 in is_dataset))
		datasets[++dataset_count] = $1
	is_dataset[$1] = 1
	figure[$1, $2, $3] = $4
}

function has(dataset, name, operation) {
	return (dataset, name, operation) in figure
}

function new_row(label) {
	row_count++
	column = 0
	add_cell(label)
}

function add_cell(text) {
	cell[row_count, ++column] = text
	if (column > column_count)
		column_count = column
	if (length(text) > width[column])
		width[column] = length(text)
}

function print_rule(    c, dashes) {
	for (c = 1; c <= column_count; c++) {
		dashes = sprintf("%" width[c] "s", "")
		gsub(/ /, "-", dashes)
		printf "| %s%s", dashes, (c == 1 ? " " : ":")
	}
	print "|"
}

# The first row is the heading. Starts the next table afresh.
function print_table(    r, c) {
	for (r = 1; r <= row_count; r++) {
		for (c = 1; c <= column_count; c++)
			printf "| %" (c == 1 ? "-" : "") width[c] "s ", cell[r, c]
		print "|"
		if (r == 1)
			print_rule()
	}
	print ""
	row_count = column_count = 0
	split("", cell)
	split("", width)
}
