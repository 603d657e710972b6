# A two-storey portal frame with lumped plasticity, in kN, m and t.
# It knows nothing of seisq: it builds, applies gravity, sets its damping, and shakes itself.
wipe
model BasicBuilder -ndm 2 -ndf 3
source sections.tcl

set span 6.0
set height 3.5
set floorWeight 600.0
geomTransf PDelta 1
geomTransf Linear 2

foreach level {0 1 2} {
    foreach side {1 2} {node [expr {10 * $level + $side}] [expr {($side - 1) * $span}] [expr {$level * $height}]}
}
foreach side {1 2} {
    fix $side 1 1 1
    hinge [expr {100 + $side}] $side 1
    element elasticBeamColumn [expr {10 + $side}] [expr {100 + $side}] 1$side {*}$column 1
    element elasticBeamColumn [expr {20 + $side}] 1$side 2$side {*}$column 1
}
foreach level {1 2} {
    foreach side {1 2} {
        hinge 1$level$side $level$side 2
        mass $level$side [expr {$floorWeight / 2 / 9.81}] 1e-9 1e-9
    }
    element elasticBeamColumn 3$level 1${level}1 1${level}2 {*}$beam 2
    equalDOF ${level}1 ${level}2 1
}

pattern Plain 1 Linear {
    foreach node {11 12 21 22} {load $node 0.0 [expr {-$floorWeight / 2}] 0.0}
}
constraints Plain
system BandGeneral
test NormDispIncr 1e-8 20
algorithm Newton
integrator LoadControl 0.1
analysis Static
analyze 10
loadConst -time 0.0

# 3% at both periods, on the masses and the elastic members.
lassign [lmap value [eigen -fullGenLapack 2] {expr {sqrt($value)}}] first second
set onStiffness [expr {2 * 0.03 / ($first + $second)}]
region 1 -eleRange 11 32 -rayleigh 0.0 0.0 $onStiffness 0.0
region 2 -node 11 12 21 22 -rayleigh [expr {$onStiffness * $first * $second}] 0.0 0.0 0.0

recorder Node -file roof.out -time -node 21 -dof 1 disp
pattern UniformExcitation 2 1 -accel "Sine 0.0 3.0 1.0 -factor 3.0"
wipeAnalysis
integrator Newmark 0.5 0.25
analysis Transient
analyze 1000 0.01
