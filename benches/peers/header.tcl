# Packs or unpacks headers with the built-in binary, once for each request: see child.hpp.

lassign $argv direction path
set spec cucuSuSuSucucuSuIuIu
set data [read [open $path rb]]
for {set at 0} {$at < [string length $data]} {incr at 20} {
    lappend headers [string range $data $at $at+19]
    binary scan [lindex $headers end] $spec a b c d e f g h i j
    lappend rows [list $a $b $c $d $e $f $g $h $i $j]
}

proc pack {spec headers rows} {foreach row $rows {binary format $spec {*}$row}}
proc unpack {spec headers rows} {foreach header $headers {binary scan $header $spec a b c d e f g h i j}}

while {[gets stdin request] >= 0} {
    if {$request eq "time"} {
        puts [expr {[lindex [time {$direction $spec $headers $rows}] 0] * 1e-6}]
    } elseif {$direction eq "pack"} {
        binary scan [join [lmap row $rows {binary format $spec {*}$row}] ""] cu* bytes
        puts $bytes
    } else {
        puts [join $rows]
    }
    flush stdout
}
