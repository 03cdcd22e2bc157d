# A mode of a half-plane beside the cut grid. $nodes: x, y, a kind (0 unused, 1 ghost, 2 interior),
# and the mode. $boundary: a point of it, the unit normal, the direction of the flow, and dy/dx.
at(k) = real(word($boundary[1], k))
stats [*:*][*:*] $nodes using 1:2 nooutput
set multiplot
unset key
unset border
unset tics
plot [0:1][0:1] -1
unset title
set border
set tics nomirror out scale 0.6
unset grid
set xrange [STATS_min_x - 0.5:STATS_max_x + 0.5]
set yrange [STATS_min_y - at(7) / 2:STATS_max_y + at(7) / 2]
reach = 40 * (at(7) > 1 ? at(7) : 1)
arrow = (at(7) < 1 ? at(7) : 1) * 4
set clip two
$line << EOD
-1
1
EOD
along(k) = k == 1 ? at(1) - reach * $1 * at(4) : at(2) + reach * $1 * at(3)
set size ratio -1
set tmargin at screen 0.82
set bmargin at screen 0.17
set lmargin at screen 0.06
set rmargin at screen 0.45
set title where
set xlabel 'x, in cells'
set ylabel 'y'
set key at screen 0.5, screen 0.04 center horizontal maxcols 4
plot $nodes using 1:($3 == 2 ? $2 : NaN) with points lt 1 pt 7 ps 0.5 title 'interior', \
     $nodes using 1:($3 == 1 ? $2 : NaN) with points lt 2 lw 1 pt 6 ps 0.6 title 'ghost', \
     $nodes using 1:($3 == 0 ? $2 : NaN) with points lc rgb '#BBBBBB' pt 7 ps 0.2 notitle, \
     $line using (along(1)):(along(2)) with lines lc rgb 'black' lw 1.5 notitle, \
     $boundary using 1:2:(arrow * $3):(arrow * $4) with vectors filled lc rgb 'black' lw 2 title 'normal', \
     for [shown = 1:(at(5) != 0 || at(6) != 0)] $boundary using 1:2:(arrow * $5):(arrow * $6) \
         with vectors filled lt 3 lw 2.5 title 'flow'
set lmargin at screen 0.52
set rmargin at screen 0.91
set title mode noenhanced
unset key
unset ylabel
set palette defined (-1 '#0072B2', 0 '#F4F4F4', 1 '#D55E00')
set cbrange [-1:1]
plot $nodes using 1:(valid(4) ? $2 : NaN):(0.5):(at(7) / 2):(valid(4) ? $4 : 0) with boxxyerror fs solid noborder lc palette, \
     $line using (along(1)):(along(2)) with lines lc rgb 'black' lw 1.5
unset multiplot
