# The shape of a boundary mode. $shape: node, Re u, Im u.
set xlabel "node j\n" . 's = ' . eigenvalue . ',  |z| = ' . gain . ',  ' . where
set ylabel 'u_j'
set yrange [-1.1:1.1]
set autoscale xfix
set key top right
plot $shape using 1:2 with linespoints lt 1 lw 1 ps 0.6 title 'Re u_j', \
     for [shown = 1:int(is_complex)] $shape using 1:3 with linespoints lt 2 lw 1 ps 0.6 title 'Im u_j', \
     $shape using 1:(sqrt($2 ** 2 + $3 ** 2)) with lines lc rgb '#555555' lw 1 dt 2 title '|u_j|'
