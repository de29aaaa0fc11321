# Two interpreters that differ only in whose `binary` they have, and checks that they agree.

# Earlier releases word some errors differently.
if {![package vsatisfies [info patchlevel] 8.6.11-8.7]} {
    puts "skipped: tclsh is [info patchlevel], and these tests need 8.6.11 or a later 8.6"
    exit [expr {[info exists env(CI)] && $env(CI) eq "true" ? 1 : 77}]
}

set auto_path [linsert $auto_path 0 [lindex $argv 0]]
set checks 0
set failures 0

proc with_weft {name} {
    $name eval [list set auto_path $::auto_path]
    $name eval {
        package require weft
        rename ::binary {}
        interp alias {} ::binary {} ::weft::binary
        # So that nothing can fall back on the built-in.
        namespace delete ::tcl::binary
    }
}

with_weft [interp create ours]
interp create theirs

foreach name {ours theirs} {
    $name eval {
        # The script's code, result and error code, and the variables that it set.
        proc outcome {_script} {
            set _outcome [list [catch $_script _result _options] $_result]
            if {[lindex $_outcome 0] == 1} {lappend _outcome [dict get $_options -errorcode]}
            foreach _name [lsort [info locals {[a-zA-Z]*}]] {
                lappend _outcome $_name [if {[array exists $_name]} {array get $_name} else {list [set $_name]}]
            }
            return $_outcome
        }
        # A value that has only bytes, and no string yet.
        proc bytes {text} {encoding convertto iso8859-1 $text}
    }
}

proc check {what actual expected} {
    incr ::checks
    if {$actual eq $expected} return
    puts "failed: $what\n    got      $actual\n    expected $expected"
    if {[incr ::failures] == 20} finish
}

proc agree {script} {check $script [ours eval [list outcome $script]] [theirs eval [list outcome $script]]}

# For where the built-in is no guide.
proc gives {script expected} {check $script [ours eval [list outcome $script]] $expected}

proc finish {} {
    interp delete ours theirs
    puts "$::checks checks, $::failures failed"
    exit [expr {$::failures > 0 || $::checks == 0}]
}
