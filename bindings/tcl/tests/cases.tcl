# Chosen commands: usage errors, odd numbers, objects used twice, and traces.

source -encoding utf-8 [file join [file dirname [info script]] support.tcl]

proc agree_on_each_line {lines} {
    foreach line [split [string trim $lines] \n] {agree $line}
}

gives {binary format a3Sc* abc 258 {1 2}} [list 0 "abc\x01\x02\x01\x02"]
gives {binary scan \x01\x02\xff Scu high low} {0 2 high 258 low 255}
gives {namespace eval user {namespace import ::weft::binary; binary encode hex a}} {0 61}
gives {::weft::binary scan} {1 {wrong # args: should be "::weft::binary scan value formatString ?varName ...?"} {TCL WRONGARGS}}

# Usage.
foreach first {{} {{}} x e en encode d decode f format s scan scanx} {
    foreach rest {{} {{}} h hex base64 uuencode {hex a b} {hex a b c} {base64 a b} {uuencode -m 9 a} {hex -s a}} {
        agree "binary $first $rest"
    }
}

# Numbers.
agree_on_each_line {
    binary format wWic 0xffffffffffffffff -0xffffffffffffffff [expr {2**63}] [expr {-2**63 - 1}]
    binary format w [expr {2**64}]
    binary format c [expr {2**64}]
    binary format dfd [expr {10**400}] [expr {2**70}] [expr {2**53 + 1}]
    binary format dQfR NaN -NaN(123) NaN(8000000000) {  nan }
    binary format f* {Inf -Inf 3.4028235e38 3.4028236e38 1e39 1e-46 -0.0}
    binary format i [expr {1.0}]
    binary format i [expr {1e308 * 10}]
    binary scan [binary format d NaN(5)] d v; binary format dfi $v $v $v
    binary scan [binary format H* 7fa00001fff0000000000001] RQ v w; binary format RQ $v $w
    binary scan [string repeat \xff 24] wuWu* v w; expr {$v + [lindex $w 1]}
    binary scan [string repeat \xff\x80\x7f\x00 200] c*X*cu*X*s*X*wu* a b c d; lset a 0 9
}

# The order of errors.
agree_on_each_line {
    binary format {b c} 2 x
    binary format {c b} x 2
    binary format {c a3 H2 f2} 1 a 0g {1 x}
    binary format {c z} x
    binary format {c c3} x 1
    binary format {b x*} 2
    binary format {c @} x
    binary format c\U1F600 1
    binary format c\u0000 1
    binary scan abc {a a z} v w
    binary scan abc {a a9 z} v w
    binary scan abc {a a} v
    binary scan abc {a x9 @} v
    array set v {}; binary scan abc {a a a} u v w
    binary scan abc {a a} u no::such::v
    binary scan abc {x99999999999 X1 a a99999999999} u v
    binary encode uuencode -wrapchar x -maxlen y a
    binary encode uuencode -maxlen 3 -maxlen 9 a
    binary decode hex 61\U1F600
    binary decode hex 61\ud83d
    binary decode hex 61[encoding convertfrom identity \xf0\x9f\x98\x80]
    binary decode base64 -strict YQ[encoding convertfrom utf-8 \xf0\x9f\x98\x80]
}

# One object in several roles.
agree_on_each_line {
    set f [string cat a * c]; binary format $f $f 1
    set f [string cat c * " " c]; binary format $f $f 1
    set f [string cat a 2 a *]; binary scan $f $f v w
    set f [string cat a 2]; binary scan abc $f $f; binary scan def $f $f
    set n [string repeat 1 9]; binary format {a* i a* i* b* H* d A12} $n $n $n $n $n $n $n $n
    set l [list 1 2 3]; binary format {c* a* c2 a*} $l $l $l $l
    set f [string cat c]; binary format $f 1; set g $f; append g c; binary format $g$f 1 2 3
    set f [string cat c]; binary format $f 1; append f s; binary format $f 1 2
    set f [bytes c]; binary format $f 1; binary encode hex $f
    set n [bytes 8]; binary encode base64 -maxlen $n -wrapchar $n [string repeat $n 20]
    set n [bytes \xff\x00]; binary encode base64 -maxlen 1 -wrapchar $n $n
    set w [string cat hex]; binary encode $w $w
}

# Traces.
agree_on_each_line {
    trace add variable v write {apply {args {error refused {} {MY CODE}}}}; binary scan abc aaa u v w
    trace add variable v write {apply {args {uplevel {binary scan 12345678 a2c* p q}}}}; binary scan abcdef a2a2a2 u v w
    set f [string cat a a a]; trace add variable u write {apply {args {uplevel {llength $f; unset f}}}}; binary scan abc $f u v w
    trace add variable u write {apply {args {uplevel {unset u}}}}; binary scan abc aa u v
}

# Here the built-in reads freed memory, swallows an argument, keeps a stale error code, or aborts.
gives {
    set d [bytes "a b"]
    trace add variable u write {apply {args {uplevel {llength $d}}}}
    binary scan $d aa* u v
} {0 2 d {{a b}} u a v {{ b}}}
gives {binary format db NaN 2} {1 {expected binary string but got "2" instead} NONE}
gives {binary format aX0a x y} {0 xy}
gives {catch {binary format @9999999999} message; unset message; set ::errorCode} {0 {WEFT WEFT_ERR_LIMIT}}

# A format outlives every cache of it, and a scan outlives its command and its interpreter.
with_weft [interp create doomed]
interp alias doomed end_me {} interp delete doomed
check "deleted in a trace" [doomed eval {
    set f [string cat a a a]
    trace add variable u write {apply {args {
        llength $::f
        for {set i 0} {$i < 300} {incr i} {binary format x$i}
        rename ::weft::binary {}
        end_me
    }}}
    binary scan abc $f u v w
}] 3
check "the interpreter is gone" [interp exists doomed] 0

interp create -safe safe
load {} Weft safe
check "in a safe interpreter" [safe eval {::weft::binary format A3 a}] "a  "
interp delete safe

finish
