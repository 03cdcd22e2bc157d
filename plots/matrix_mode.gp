# The leading mode of a matrix. $shape: the user's row, Re u, Im u.
set xlabel "row\n" . mode noenhanced
set ylabel 'u'
set yrange [-1.1:1.1]
set autoscale xfix
set offsets graph 0.02, graph 0.02, 0, 0
set key below height 1
plot $shape using 1:2 with impulses lt 1 lw 1 notitle, \
     $shape using 1:2 with points lt 1 lw 1 ps 0.6 title 'Re u', \
     for [shown = 1:int(is_complex)] $shape using 1:3 with points lt 2 lw 1 ps 0.6 title 'Im u'
