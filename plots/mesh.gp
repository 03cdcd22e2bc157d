# The grid about a domain. $nodes: x, y, and 1 if interior or 0 for a ghost; `cell` is their spacing.
# $domain is the outline that holds the flow, and $bodies are those that it passes round.
set title heading noenhanced
set xlabel 'x'
set ylabel 'y'
set size ratio -1
set xrange [left:right]
set yrange [bottom:top]
unset grid
set key below height 1
set clip two
span = right - left > top - bottom ? right - left : top - bottom
size = cell / span > 0.04 ? 1 : 25 * cell / span
plot for [k = 1:(|$bodies| > 0)] $bodies with filledcurves closed fc rgb '#E6E6E6' fs solid notitle, \
     $nodes using 1:($3 == 1 ? $2 : NaN) with points lt 2 pt 7 ps size title 'interior', \
     $nodes using 1:($3 == 0 ? $2 : NaN) with points lt 1 lw 1 pt 6 ps size title 'ghost', \
     for [k = 1:(|$bodies| > 0)] $bodies with lines lt 7 lw 1.5 notitle, \
     $domain with lines lt 7 lw 1.5 title 'boundary'
