# The sine problem's error over alpha and C_a. $error: alpha, C_a, log10 of the error.
stats [*:*] $error using 3 nooutput
lowest = floor(2 * (STATS_min < -1 ? STATS_min : -1)) / 2.0
set xlabel 'α'
set ylabel 'C_a'
set cblabel sprintf('log_{10} of the error at N = %d, t = %g', nodes, end_time)
set autoscale xfix
set autoscale yfix
if (STATS_max < 0) {
    set palette defined (0 '#F7FBFF', 1 '#6BAED6', 2 '#08306B')
    set cbrange [STATS_min - 0.01:STATS_max + 0.01]
} else {
    set cbrange [lowest:0.5]
    set cbtics 1
    set cbtics add ('> 0' 0.25, '' 0)
    set palette maxcolors int(4 * (0.5 - lowest))
    set palette defined (lowest '#F7FBFF', lowest / 2 '#6BAED6', -0.01 '#08306B', \
                         0 '#D55E00', 0.5 '#D55E00')
}
unset grid
plot $error using 1:2:3 with image notitle
