# A, E and I of an HEB280 and an IPE360.
set column {0.0131 210e6 1.927e-4}
set beam {0.00727 210e6 1.627e-4}

# Hinges that harden up to 3% of rotation, and have lost nearly all strength at 9%.
foreach {tag moment} {1 560.0 2 400.0} {
    set points [list $moment 0.0005 [expr {1.1 * $moment}] 0.03 [expr {0.02 * $moment}] 0.09]
    uniaxialMaterial Hysteretic $tag {*}$points {*}[lmap x $points {expr {-$x}}] 1.0 1.0 0.0 0.0
}

# A node and a spring, both with this tag, in the place of a joint.
proc hinge {tag joint material} {
    node $tag {*}[nodeCoord $joint]
    equalDOF $joint $tag 1 2
    element zeroLength $tag $joint $tag -mat $material -dir 6
}
