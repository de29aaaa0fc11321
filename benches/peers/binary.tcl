# Runs one script for each of many inputs, with the built-in `binary` or with weft's: see child.hpp.
# Arguments: the folder of weft's package, or "" for the built-in; the number of inputs; a script
# that makes one input; and the script to time, which finds it in $input.

lassign $argv package count make script

expr {srand(7)}
proc below {bound} {expr {int(rand() * $bound)}}
proc several {count script} {lmap _ [lrepeat $count {}] {uplevel $script}}
proc bytes {count} {binary format c* [several $count {below 256}]}
set inputs [several $count $make]

if {$package ne ""} {
    lappend auto_path $package
    package require weft
    # An alias would add a dispatch, which the built-in does not pay.
    set script [string map {binary ::weft::binary} $script]
}
proc run {inputs} "foreach input \$inputs {$script}"
proc outcomes {inputs} "lmap input \$inputs {list \[$script\] \[lmap name \[lsort \[info locals ?\]\] {set \$name}\]}"

while {[gets stdin request] >= 0} {
    if {$request eq "time"} {
        puts [expr {[lindex [time {run $inputs}] 0] * 1e-6}]
    } else {
        puts [zlib crc32 [encoding convertto utf-8 [outcomes $inputs]]]
    }
    flush stdout
}
