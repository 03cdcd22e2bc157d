# A solution on a line. $nodes: x, value. $truth: the same of the exact solution or the reference,
# which `truth` names; it is "" when there is none.
set title heading noenhanced
set xlabel 'x'
set ylabel name noenhanced
set xrange [left:right]
set key below height 1
size = count > 200 ? 0.45 : 0.8
if (truth eq '') {
    plot $nodes with linespoints lt 1 lw 1 ps size notitle
} else {
    plot $nodes with points lt 1 lw 1 ps size title 'computed', \
         $truth with lines lt 7 lw 1 title truth
}
