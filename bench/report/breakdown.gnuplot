# Members and bits by part, for kernel-lines. Needs results and picture.

set terminal pngcairo size 1100,800 font "sans,12" noenhanced
set output picture
set datafile separator ","

csv = results . "/breakdown.csv"
array layouts[2] = ["paper", "slicing"]
array titles[2] = ["The paper's layout", "sliceset"]
array colors[8] = ["#71717a", "#000000", "#009e73", "#0072b2", "#e69f00", \
	"#56b4e9", "#cc79a7", "#f0e442"]
array measures[2] = ["% of members", "bits per integer"]

# Each layout's parts, as quoted words in the order of the file.
array parts[2] = ["", ""]
do for [layout = 1:2] {
	names = ""
	stats csv using (strcol(1) eq "kernel-lines-1e-4" && strcol(2) eq layouts[layout] ? \
		(names = names . " '" . strcol(3) . "'", 1) : 0) nooutput
	parts[layout] = names
}

# A bar is drawn as the sum of its first parts, from the longest sum down.
is_within(layout, count) = \
	sum [p = 1:count] (strcol(3) eq word(parts[layout], p))
density(name) = name[1:16] eq "kernel-lines-1e-" ? int(name[17:*]) : NaN
share(layout, count, measure) = strcol(2) eq layouts[layout] && \
	is_within(layout, count) ? column(3 + measure) : 0

# Both layouts get one scale of bits.
stats csv using (strcol(1) eq "kernel-lines-1e-4" && strcol(2) eq "paper" ? \
	column(5) : 0) nooutput
array tops[2] = [100, ceil(STATS_sum)]

set style fill solid noborder
set boxwidth 0.6
set xrange [1.5:4.5]
set xtics ("1e-2" 2, "1e-3" 3, "1e-4" 4) scale 0
set xlabel "density of kernel-lines"
set key Left reverse samplen 1.5
set rmargin 19
set key at graph 1.02, 1 left top

set multiplot layout 2,2
do for [layout = 1:2] {
	do for [measure = 1:2] {
		set title titles[layout]
		set ylabel measures[measure]
		set yrange [0:tops[measure]]
		plot for [count = words(parts[layout]):1:-1] csv \
			using (density(strcol(1))):(share(layout, count, measure)) \
			smooth frequency with boxes linecolor rgb colors[count] \
			title word(parts[layout], count)
	}
}
unset multiplot
