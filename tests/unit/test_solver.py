import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import find_peaks

from helpers import x_braced
from seisq.ida.pushover import summarise
from seisq.motions.library import select
from seisq.motions.spectra import response_spectrum
from seisq.parsing.errors import InputError
from seisq.solver.domain import Domain
from seisq.solver.engine import ops
from seisq.solver.history import time_history
from seisq.solver.model import Brittle, Model
from seisq.solver.static import modes_and_pushover
from seisq.study.records import Records

RECORD = select(Records(pairs=["RSN960", "RSN725"]))[0]


def oscillator(*material, extra=()):
    """One tonne on a 3 m storey, with a period of 1 s unless another material is given."""
    material = material or ("Elastic", 1, 1000 * (2 * math.pi) ** 2)
    commands = [
        ["model", "basic", "-ndm", 1, "-ndf", 1],
        ["node", 1, 0.0],
        ["node", 2, 0.0, "-mass", 1000.0],
        ["fix", 1, 1],
        ["uniaxialMaterial", *material],
        ["element", "zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1, "-doRayleigh", 1],
        *extra,
    ]
    return Model(commands, [1, 2], [3.0], [], [], 0.05)


def shake(model, scale=1.0):
    return time_history(model, RECORD["acceleration"], RECORD["dt"], scale, collapse_drift=0.1)


def test_an_elastic_oscillator_reaches_its_spectral_ordinate():
    result = shake(oscillator())
    (sa,) = response_spectrum(RECORD["acceleration"], RECORD["dt"], [1.0])
    assert result["max_drift"] * 3 == pytest.approx(sa * 9.80665 / (2 * math.pi) ** 2, rel=0.02)
    assert result["floor_accelerations"][1] == pytest.approx(sa, rel=0.03)
    assert result["residual_drifts"][0] < 1e-4


def test_a_floor_accelerates_no_more_than_its_strength_allows():
    stiffness = 1000 * (2 * math.pi) ** 2
    undamped = replace(oscillator("ElasticPP", 1, stiffness, 980.665 / stiffness), damping=0.0)
    # The integrator takes the spring's force within the step too, so only the ground's can err.
    assert shake(undamped, 1.5)["floor_accelerations"][1] == pytest.approx(0.1, rel=0.01)


def test_residual_drift_is_the_plastic_offset():
    stiffness = 1000 * (2 * math.pi) ** 2
    result = shake(oscillator("ElasticPP", 1, stiffness, 0.02))
    offset = ops.nodeDisp(2, 1) - ops.basicForce(1)[0] / stiffness
    assert abs(offset) > 0.005
    assert result["residual_drifts"][0] * 3 == pytest.approx(abs(offset), rel=0.03)


def test_collapse_is_whichever_comes_first():
    assert shake(oscillator(), 10)["reason"] == "runaway drift in storey 1"
    weak = replace(oscillator(), brittle=[Brittle("column", 1, 1, "basicForce", 0, -2000.0)])
    result = shake(weak, 10)
    assert (result["outcome"], result["reason"]) == ("collapsed", "column fails in storey 1")
    assert result["max_drift"] < 0.1


def test_a_model_that_cannot_converge_is_not_called_collapsed():
    # A massless node between two springs that lose all stiffness has no equilibrium to find.
    loose = [
        ["node", 3, 0.0],
        ["uniaxialMaterial", "ElasticPP", 2, 1e4, 0.005],
        ["uniaxialMaterial", "MinMax", 3, 2, "-min", -0.004, "-max", 0.004],
        ["element", "zeroLength", 2, 1, 3, "-mat", 3, "-dir", 1],
        ["timeSeries", "Constant", 1],
        ["pattern", "Plain", 1, 1],
        ["load", 3, 100.0],
        ["uniaxialMaterial", "ElasticPP", 4, 1e5, 0.0009],
        ["element", "zeroLength", 3, 3, 2, "-mat", 4, "-dir", 1],
    ]
    result = shake(oscillator(extra=loose))
    assert result["outcome"] == "nonconverged"
    assert result["step_cuts"] >= 10


def test_no_response_is_an_error():
    with pytest.raises(RuntimeError, match="did not move"):
        shake(oscillator(), 0.0)


def test_an_unstable_model_is_refused():
    with pytest.raises(InputError, match="unstable"):
        shake(oscillator("Elastic", 1, -1000.0))


@pytest.mark.parametrize("on_the_element", [0.0, 800.0])
def test_mass_is_damped_on_nodes_and_on_elements(on_the_element):
    model = oscillator()
    model.commands[2] = ["node", 2, 2.0, "-mass", 1000.0 - on_the_element]
    bar = ["Truss", 1, 1, 2, 2.0, 1, "-rho", on_the_element, "-doRayleigh", 1]
    model.commands[-1] = ["element", *bar]
    domain = Domain(model)
    domain.damp(domain.modes())
    ops.setNodeVel(2, 1, 1.0, "-commit")
    domain.tolerance = 1e-6
    domain.configure("Transient", "Newmark", 0.5, 0.25)
    swings = []
    for _ in range(2):
        assert ops.analyze(200, 1 / 200) == 0
        swings.append(ops.nodeVel(2, 1))
    assert math.log(swings[0] / swings[1]) / (2 * math.pi) == pytest.approx(0.05, rel=0.01)


@pytest.mark.parametrize("damping", [0.02, 0.05])
def test_a_frame_in_free_vibration_decays_at_its_damping_ratio(damping):
    domain = Domain(x_braced(storeys=2, model={"damping": damping}).model)
    modes = domain.modes()
    domain.damp(modes)
    for node in ops.getNodeTags():
        ops.setNodeVel(node, 1, 5 * ops.nodeEigenvector(node, 1, 1), "-commit")
    domain.tolerance = 1e-3
    domain.configure("Transient", "Newmark", 0.5, 0.25)
    roof, at_rest = [], ops.nodeDisp(domain.model.floors[-1], 1)
    for _ in range(360):
        assert ops.analyze(1, modes[0].period / 60) == 0
        roof.append(ops.nodeDisp(domain.model.floors[-1], 1) - at_rest)
    peaks, _ = find_peaks(np.abs(roof))
    decrement = math.log(roof[peaks[1]] / roof[peaks[9]]) / 4
    assert decrement / (2 * math.pi) == pytest.approx(damping, rel=0.05)
    assert peaks[9] - peaks[1] == pytest.approx(240, abs=2)


def test_gravity_does_not_buckle_the_slender_braces_of_a_low_frame():
    design = x_braced(4, storeys=2, basis={"ag": 0.15, "ductility_class": "DCM"})
    assert design.members[0].governed_by == "buckling under gravity"
    # Both diagonals act in the model, and one in the design.
    assert Domain(design.model).modes()[0].period < design.period


def test_the_model_carries_the_buildings_weight_and_mass():
    domain = Domain(x_braced().model)
    weight = 36 * 27 / 4 * (2 * 4.91 + 4.01 + 3 * 0.3 * 2) * 1e3
    ops.reactions()
    bases = [node for node in ops.getNodeTags() if ops.nodeCoord(node, 2) == 0]
    assert sum(ops.nodeReaction(node, 2) for node in bases) == pytest.approx(weight, rel=1e-3)
    assert domain.mass * 9.80665 == pytest.approx(weight, rel=5e-3)


@pytest.mark.parametrize("keys", [{"storeys": 2}, {"storeys": 3}, {"storeys": 4}], ids=str)
def test_pushover_passes_20_percent_loss_at_a_strength_that_statics_allows(keys):
    design = x_braced(3, **keys, model={"column_rule": "axial"})
    result = modes_and_pushover(design.model)
    summary = summarise(result["points"], design.base_shear)
    assert summary["ultimate_reached"]
    assert summary["yield_drift"] < summary["sd_drift"] < summary["ultimate_drift"]
    # Between the tension diagonal alone, less P-delta, and both diagonals at full strength.
    tension = 1.2 * design.base_shear / design.members[0].utilisation
    assert 0.8 * tension < summary["peak_shear"] < 2 * tension
    assert sum(mode["mass_ratio"] for mode in result["modes"]) > 0.98
