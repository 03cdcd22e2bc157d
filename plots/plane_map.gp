# The stable alpha, from `lowest` to `highest`, against the angle of a boundary's normal. $map: the
# angle, two alphas, a kind, and the normal. Between the alphas the kind 0 was searched, 1 is stable,
# and 2 is stable at every normal.
stats [*:*][*:*] $map using 1:4 nooutput
left = STATS_min_x - 4
right = STATS_max_x + 4
stats [*:*][*:*] $map using 4 nooutput
has_common = STATS_max == 2
of(kind) = $4 == kind ? $1 : NaN
set xlabel 'angle of the normal from the x axis, in degrees'
set ylabel 'α, in cell diagonals'
set logscale y
set xrange [left:right]
set yrange [lowest:highest]
if (highest < 1000 * lowest) {
    set ytics ()
    do for [k = floor(log10(lowest)):ceil(log10(highest))] {
        set ytics add (10.0**k, 2 * 10.0**k, 3 * 10.0**k, 5 * 10.0**k)
    }
    set ytics add (lowest, highest)
}
set x2range [left:right]
set x2tics () font ',9' scale 0
do for [k = 1:|$map|] {
    if (word($map[k], 4) eq '0') {
        set x2tics add ('(' . word($map[k], 5) . ', ' . word($map[k], 6) . ')' real(word($map[k], 1)))
    }
}
set key below height 1
plot for [shown = 1:has_common] $map using ($4 == 2 ? left : NaN):2:(left):(right):2:3 with boxxyerror \
         fc rgb '#E4EEF6' fs solid noborder title 'stable at every sampled normal', \
     $map using (of(0)):2:($1 - 1.5):($1 + 1.5):2:3 with boxxyerror \
         fc rgb '#D55E00' fs solid noborder title 'not stable', \
     $map using (of(1)):2:($1 - 1.5):($1 + 1.5):2:3 with boxxyerror \
         fc rgb '#56B4E9' fs solid noborder title 'stable'
