# max |z| against the phase of the wave along a boundary. $gain has an index for each of `curves`:
# the phase, |z| of the boundary modes and of the Fourier modes, and the phase and |z| of the peak.
# Each of the `labels` ends with a semicolon.
array label[int(curves)]
do for [i = 1:int(curves)] {
    label[i] = labels[1:strstrt(labels, ';') - 1]
    labels = labels[strstrt(labels, ';') + 1:]
}
stats [*:*][*:*] $gain using 1:(valid(5) ? $5 : 1) nooutput
if (STATS_max_y > 20) { set logscale y }
stats [*:*][*:*] $gain using 1:3 nooutput
interior_grows = STATS_max_y > 1.000001
stats [*:*][*:*] $gain using 1:(valid(2)) nooutput
if (STATS_max_y == 0 && !interior_grows) { set yrange [0.5:1.1] }
set xlabel 'phase φ along the boundary'
set ylabel 'max |z| of a boundary mode'
set xrange [0:pi]
set xtics ('0' 0, 'π/4' pi / 4, 'π/2' pi / 2, '3π/4' 3 * pi / 4, 'π' pi)
set offsets 0, 0, graph 0.06, graph 0.06
set key below vertical maxcols 1 height 1
plot 1 with lines lc rgb '#555555' lw 1 dt 2 notitle, \
     for [i = 1:interior_grows * int(curves)] $gain index i - 1 using 1:3 with lines lt i dt 3 \
         title (i == 1 ? 'Fourier modes' : ''), \
     for [i = 1:int(curves)] $gain index i - 1 using 1:2 with linespoints lt i pt 7 ps 0.25 \
         title label[i], \
     for [i = 1:int(curves)] $gain index i - 1 every ::0::0 using 4:5 with points lt i pt 6 ps 1.4 \
         notitle
