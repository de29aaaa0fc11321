# Installs the build, moves the tree, and loads the package from each place where Tcl may look.

lassign $argv cmake build libdir
set work [file join [pwd] installed]
file delete -force $work
exec $cmake --install $build --prefix $work/first
file rename $work/first "$work/moved tree"

foreach folder [list $libdir lib/tcltk] {
    set script [list set auto_path [list "$work/moved tree/$folder" [info library]]]
    append script {
        package require weft
        set maps [read [open /proc/self/maps]]
        puts "[::weft::binary encode hex weft] [regexp {moved tree/[^\n]*libweft\.so} $maps]"
    }
    set printed [exec [info nameofexecutable] << $script]
    if {$printed ne "77656674 1"} {error "from $folder: $printed"}
}
file delete -force $work
