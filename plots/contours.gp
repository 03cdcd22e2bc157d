# A solution in the plane. $contours and $streamlines: x, y, level. $outside covers what is not
# flow, and $boundary is its edge. With `marks_fallback`, $fallback has x, y and the share that fell back.
set title sprintf('%s: %s', heading, name) noenhanced
set label sprintf('%d contours from %.4g to %.4g', levels, lowest, highest) \
    at screen 0.99, character 0.6 right font ',8' tc rgb '#555555'
set xlabel 'x'
set ylabel 'y'
set size ratio -1
set xrange [left:right]
set yrange [bottom:top]
set cbrange [lowest:highest]
set palette defined (0 '#440154', 1 '#3B528B', 2 '#21918C', 3 '#4AB55B', 4 '#E69F00')
unset grid
unset key
set tics front
set clip two
if (marks_fallback) {
    set label 'red: the boundary is on the shock fallback' \
        at screen 0.01, character 0.6 left font ',8' tc rgb '#D7191C'
}
plot NaN, \
     for [k = 1:(|$outside| > 0)] $outside with filledcurves closed fc rgb '#D9D9D9' fs solid noborder, \
     for [k = 1:(|$streamlines| > 0)] $streamlines with lines lc rgb '#999999' lw 0.6, \
     for [k = 1:(|$contours| > 0)] $contours using 1:2:3 with lines lc palette lw 0.7, \
     for [k = 1:(|$boundary| > 0)] $boundary with lines lt 7 lw 1, \
     for [k = 1:(|$fallback| > 0)] $fallback using 1:2:(0.2 + 0.5 * $3) with points pt 7 ps variable lc rgb '#D7191C'
