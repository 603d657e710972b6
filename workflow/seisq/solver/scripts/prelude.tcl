# What a Tcl script finds in place before it runs. tcl.py has the commands that end in _py.

proc ::seisq::call {name args} {
    set places {}
    for {set level [info frame]} {$level > 0} {incr level -1} {
        set frame [info frame $level]
        if {[dict exists $frame file]} {lappend places [dict get $frame file] [dict get $frame line]}
    }
    lassign [::seisq::call_py $name $places {*}$args] status value
    switch $status {
        body {uplevel 1 $value}
        error {return -code error $value}
        complete {interp cancel -unwind}
        default {return $value}
    }
}

rename source ::seisq::source
proc source {args} {
    set path [::seisq::read_py [lindex $args end]]
    set options [lrange $args 0 end-1]
    if {[file isfile $path]} {
        # Windows editors may save as UTF-16.
        set file [::seisq::open $path rb]
        if {[read $file 2] eq "\xff\xfe"} {set options {-encoding unicode}}
        close $file
    }
    uplevel 1 [list ::seisq::source {*}$options $path]
}

rename open ::seisq::open
proc open {name {access r} args} {
    if {[string index $name 0] ne "|"} {
        set mode [string map {RDONLY r WRONLY a RDWR a TRUNC w CREAT {} APPEND {} BINARY {}} $access]
        set name [::seisq::open_py $name $mode]
    }
    ::seisq::open $name $access {*}$args
}

rename cd ::seisq::cd
proc cd {name} {::seisq::cd [::seisq::enter_py $name]}

# Its author's results stay as they are.
proc ::tcl::file::delete {args} {}
foreach name {copy rename} {
    proc ::tcl::file::$name {args} {::seisq::copy_py {*}[lrange $args end-1 end]; return}
}
foreach name {exists isfile readable size} {
    rename ::tcl::file::$name ::seisq::file_$name
    proc ::tcl::file::$name {path} "::seisq::file_$name \[::seisq::look_py \$path\]"
}
unset name

lassign {0 {} OpenSees} argc argv argv0

proc ::seisq::pin {name value} {
    set ::$name $value
    trace add variable ::$name {read write} [list ::seisq::pinned $name $value]
}
proc ::seisq::pinned {name value args} {
    set ::seisq::used($name) 1
    set ::$name $value
}

# A script that has a variable of this name for its own ends keeps it.
proc ::seisq::offer {name value} {
    trace add variable ::$name read [list ::seisq::offered $name $value]
}
proc ::seisq::offered {name value args} {
    if {![info exists ::$name]} {::seisq::pinned $name $value}
}

proc pset {name value} {uplevel 1 [list set $name $value]}

# Random numbers must be the same each time, or no stored run would be found again.
expr {srand(1)}

# OpenSees ships tcllib, of which models use little but this.
package ifneeded math::statistics 0.1 {
    namespace eval ::math::statistics {
        proc random-normal {mean deviation count} {
            lmap _ [lrepeat $count 0] {
                expr {$mean + $deviation * sqrt(-2 * log(rand())) * cos(4 * acos(0) * rand())}
            }
        }
        proc random-uniform {low high count} {
            lmap _ [lrepeat $count 0] {expr {$low + ($high - $low) * rand()}}
        }
        proc mean {values} {expr {[::tcl::mathop::+ 0.0 {*}$values] / [llength $values]}}
        proc min {values} {::tcl::mathfunc::min {*}$values}
        proc max {values} {::tcl::mathfunc::max {*}$values}
    }
    package provide math::statistics 0.1
}
