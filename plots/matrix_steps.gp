# The stable steps of each place of a matrix. $limits: its number in `names`, its largest step or -1
# if it has none, and 1 if it is the place that limits the step.
stats [*:*][*:*] $limits using 2 nooutput
widest = STATS_max > 0 ? 1.15 * STATS_max : unit
set xlabel 'stable steps dt'
set xrange [0:widest]
set yrange [|names| + 0.6:0.4]
set grid noytics
unset key
plot $limits using (0):1:(0):($2 < 0 ? widest : $2):($1 - 0.3):($1 + 0.3):($3 > 0 && $2 >= 0 ? 0xD55E00 : 0x9CCBEA):ytic(names[int($1)]) \
         with boxxyerror lc rgb variable fs solid noborder, \
     $limits using (0):1:($2 < 0 ? 'any' : $2 == 0 ? 'none' : sprintf('%.5g', $2)) with labels left offset 0.5, 0
