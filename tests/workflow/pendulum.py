"""A user's planar model: one mass on a spring that softens, with a strength of 1/q."""

import openseespy.opensees as ops

import seisq

MASS, HEIGHT = 2e5, 3.0


def build(q):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, HEIGHT, "-mass", MASS, 0.0, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 0, 1, 1)
    ops.uniaxialMaterial("Steel01", 1, 10 * MASS / q, 100 * MASS, -0.04)
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1, "-doRayleigh", 1)
    return seisq.Watch(floors=[1, 2])
