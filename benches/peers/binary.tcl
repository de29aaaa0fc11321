# Runs one script on many inputs, with the built-in `binary` or with weft's. The arguments are the
# folder of weft's package, the number of inputs, a script that makes one, and the script to time,
# which finds it in $input.
#
# To the request "weft" or "built-in" it prints that side's seconds, and to "agree" whether both give
# the same results and set the same one-letter variables.

lassign $argv package count make script
lappend auto_path $package
package require weft

expr {srand(7)}
proc below {bound} {expr {int(rand() * $bound)}}
proc several {count script} {lmap _ [lrepeat $count {}] {uplevel $script}}
proc bytes {count} {binary format c* [several $count {below 256}]}
set inputs [several $count $make]

foreach {side command} {built-in binary weft ::weft::binary} {
    set body [string map [list binary $command] $script]
    proc $side {inputs} "foreach input \$inputs {$body}"
    proc outcomes_of_$side {inputs} "lmap input \$inputs {list \[$body\] \[lmap name \[lsort \[info locals ?\]\] {set \$name}\]}"
}

while {[gets stdin request] >= 0} {
    if {$request eq "agree"} {
        puts [string equal [outcomes_of_weft $inputs] [outcomes_of_built-in $inputs]]
    } else {
        puts [expr {[lindex [time {$request $inputs}] 0] * 1e-6}]
    }
    flush stdout
}
