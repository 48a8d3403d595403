# Size against intersection time. Needs the variables results, picture and
# dataset. Every system's result is an array of integers, as in the paper.

set terminal pngcairo size 1000,600 font "sans,13" noenhanced
set output picture
set datafile separator ","

csv = results . "/core.csv"
array names[9] = ["slicing", "slicing-avx2", "slicing-scalar", "roaring", \
	"roaring-runs", "vbyte", "ef", "pef", "bic"]
array titles[9] = ["sliceset", "sliceset, avx2 kernel", \
	"sliceset, scalar kernel", "Roaring", "Roaring with runs", \
	"Variable-Byte", "Elias-Fano", "Partitioned Elias-Fano", "Interpolative"]
east = "left offset 1,0"
west = "right offset -1.8,0"
south = "center offset 0,-0.9"
array places[9] = [east, west, west, east, south, east, east, west, east]
color(i) = i <= 3 ? "#c2410c" : i <= 5 ? "#1d4ed8" : "#52525b"
shape(i) = i == 2 || i == 3 ? 6 : 7

# The figure in the row that is being read, if it is the one asked for.
figure(name, operation) = strcol(1) eq dataset && strcol(2) eq name && \
	strcol(3) eq operation ? column(4) : 0

widest = 0
fastest = 1e30
slowest = 0
do for [i = 1:|names|] {
	stats csv using (figure(i <= 3 ? "slicing" : names[i], "size")) : \
		(figure(names[i], i <= 5 ? "and_array" : "and")) nooutput
	if (STATS_max_y > 0) {
		widest = STATS_max_x > widest ? STATS_max_x : widest
		fastest = STATS_max_y < fastest ? STATS_max_y : fastest
		slowest = STATS_max_y > slowest ? STATS_max_y : slowest
		eval "set label titles[i] at STATS_max_x, STATS_max_y " . places[i] . \
			" textcolor rgb color(i) point pointtype shape(i) pointsize 1.8" . \
			" linecolor rgb color(i)"
	}
}

set title dataset . ": lower and further left is better"
set xlabel "bits per integer"
set ylabel "microseconds per intersection"
set logscale y
set ytics (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000)
set xrange [0:widest * 1.2]
set yrange [fastest / 1.6:slowest * 1.6]
set grid xtics ytics linecolor rgb "#e4e4e7" linetype 1
plot NaN notitle
