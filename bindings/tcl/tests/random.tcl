# Seeded random commands, good and bad, against the built-in.

source -encoding utf-8 [file join [file dirname [info script]] support.tcl]

expr {srand(1986)}
proc below {bound} {expr {int(rand() * $bound)}}
proc one_in {odds} {expr {[below $odds] == 0}}
proc pick {choices} {lindex $choices [below [llength $choices]]}

proc several {most script} {
    set all {}
    for {set left [below [expr {$most + 1}]]} {$left > 0} {incr left -1} {lappend all [uplevel $script]}
    return $all
}

proc some_bytes {most} {join [several $most {format %c [expr {[one_in 3] ? [pick {0 32 127 128 255}] : [below 256]}]}] ""}

# A word of a script that gives `text`, as a string or as only bytes.
proc word {text} {
    if {[one_in 2] && ![regexp {[^\x00-\xff]} $text]} {return "\[bytes [list $text]\]"}
    list $text
}

proc integer {} {
    if {[one_in 40]} {return [pick {x {} 1.5 09 1e3 NaN {1 2} 0x10000000000000000 -18446744073709551616 é}]}
    if {[one_in 6]} {return [pick {0b101 0o17 017 { 7 } +3 0xffffffffffffffff -9223372036854775809 9223372036854775808}]}
    expr {[pick {1 -1}] * (([below 2147483647] << 32 | [below 2147483647]) >> [below 63])}
}

proc real {} {
    if {[one_in 40]} {return [pick {x {} 1.5.2 08 {1 2}}]}
    if {[one_in 4]} {return [pick [list Inf -Inf NaN -NaN(7) -0.0 1e39 -1e39 1e-320 0x10 [expr {3**50}] [integer]]]}
    expr {(rand() - 0.5) * 10.0 ** ([below 90] - 45)}
}

proc field {} {
    if {[one_in 50]} {return [pick {z é 日 u * 3 @ \t \x00 -}]}
    set letter [pick {a A b B h H c s S t i I n w W m f r R d q Q x X @}]
    set count [pick [list {} {} * [below 4] [below 4] [below 20] 0[below 9]]]
    # The built-in mishandles X0.
    if {($letter eq "X" && [regexp {^0+$} $count]) || ($letter eq "@" && $count eq "")} {set count 1}
    return $letter[pick {{} {} {} u}]$count
}

proc argument {field} {
    switch -glob -- $field {
        {[aA]*} {return [word [some_bytes 12][pick {{} {} {} 日本}]]}
        {[bB]*} {return [word [join [several 20 {pick {0 1}}] ""][expr {[one_in 10] ? [pick {2 é \x00}] : ""}]]}
        {[hH]*} {return [word [join [several 12 {pick {0 7 9 a F c}}] ""][expr {[one_in 10] ? [pick {g ı { }}] : ""}]]}
        {[xX@]*} {return ""}
    }
    set make [expr {[string match {[frRdqQ]*} $field] ? "real" : "integer"}]
    if {![regexp {(\d+|\*)$} $field count]} {return [list [$make]]}
    if {[one_in 60]} {return [list "1 \{"]}
    set items [several [pick {2 2 2 80}] $make]
    while {$count ne "*" && [llength $items] < [scan $count %d] && ![one_in 100]} {lappend items [$make]}
    list $items
}

proc fields_and_format {} {
    set fields [several 6 field]
    set format [join [lmap field $fields {string cat [pick {{} {} {} { }}] $field}] ""]
    list $fields $format[pick {{} {} { }}]
}

proc format_command {} {
    lassign [fields_and_format] fields format
    set arguments [lmap field $fields {argument $field}]
    if {[one_in 25]} {set arguments [lrange $arguments 0 end-1]}
    if {[one_in 25]} {lappend arguments extra}
    return "binary [pick {format format f}] [word $format] [join $arguments]"
}

proc scan_command {} {
    lassign [fields_and_format] fields format
    set names [lmap field [lsearch -all -inline -not $fields {[xX@]*}] {pick {a b c d e f g h k(1) k(2) k}}]
    if {[one_in 15]} {set names [lrange $names 0 end-1]}
    set data [some_bytes [pick {8 60 60 300}]][pick {{} {} {} 日本}]
    return "binary [pick {scan scan s}] [word $data] [word $format] $names"
}

proc encode_command {} {
    set coding [pick {hex base64 base64 uuencode uuencode}]
    set options [several [expr {$coding eq "hex" ? [one_in 10] : 3}] {
        if {[one_in 30]} {
            pick {-maxlen {-max 9} {-strict 1} {-maxlen x} {-maxlen -1} {-maxlen 4294967295} {-maxlen 1e3}}
        } elseif {[one_in 2]} {
            list -maxlen [below 90]
        } else {
            string cat "-wrapchar " [word [pick {\n \n \r\n \t {} | é 日 \x00 \n\xff \né\x00 \xc3\xa9}]]
        }
    }]
    return "binary encode $coding [join $options] [word [some_bytes 100][pick {{} {} 日}]]"
}

proc decode_command {} {
    set coding [pick {hex base64 uuencode}]
    set text [binary encode $coding {*}[expr {$coding eq "hex" || [one_in 2] ? "" : "-maxlen 21"}] [some_bytes 50]]
    several 3 {
        set at [expr {[one_in 2] ? [below [string length $text]] : "end-[below 4]"}]
        set text [string range $text 0 $at][pick {= = \n \r { } ` A z ~ é 日 \x00 {}}][pick [list "" [string range $text $at end]]]
    }
    return "binary decode $coding [pick {{} -strict}] [word $text]"
}

for {set round [expr {[info exists env(WEFT_TEST_BRIEF)] ? 100 : 5000}]} {$round > 0} {incr round -1} {
    foreach kind {format format scan encode decode} {agree [${kind}_command]}
}
finish
