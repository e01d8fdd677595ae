import numpy as np
import pandas as pd
import pytest
from conftest import CASES, EVERYTHING, TOWN

import loopflow

pytestmark = pytest.mark.filterwarnings("ignore::loopflow.ModelWarning")


def test_si_values_are_those_worked_by_hand():
    text = """
    [JUNCTIONS]
     J 100 500
    [RESERVOIRS]
     R 300
    [PIPES]
     P R J 1000 12 0.5
    [EMITTERS]
     J 10
    [QUALITY]
     R 2
    [REACTIONS]
     BULK P -0.864
     WALL P -1
    [OPTIONS]
     UNITS GPM
     HEADLOSS D-W
     QUALITY Chlorine mg/L
    """
    plain, si = loopflow.Model.from_text(text), loopflow.Model.from_text(text, units="SI")
    gpm, psi = 3.785411784e-3 / 60, 0.3048 / 0.4333
    expected = [304.8, 0.3048, 0.0001524, -1e-5, -0.3048 / 86400]
    assert si.pipes.loc["P", ["length", "diameter", "roughness", "bulk_coeff", "wall_coeff"]].tolist() == pytest.approx(
        expected
    )
    assert si.junctions.loc["J", ["base_demand", "emitter_coefficient"]].tolist() == pytest.approx(
        [500 * gpm, 10 * gpm / psi**0.5]
    )
    assert si.reservoirs.at["R", "initial_quality"] == pytest.approx(0.002)
    state = si.solve()
    assert state.node["pressure"]["J"] == pytest.approx(state.node["head"]["J"] - 30.48)
    assert state.node["pressure"]["J"] == pytest.approx(plain.solve().node["pressure"]["J"] * psi)
    assert state.link["headloss"]["P"] * 304.8 == pytest.approx(91.44 - state.node["head"]["J"])
    assert state.link["flowrate"]["P"] == pytest.approx(state.link["velocity"]["P"] * np.pi * 0.1524**2, rel=1e-4)
    assert (plain.units["pressure"], si.units["pressure"], si.run().units["flow"]) == ("psi", "m", "m3/s")


@pytest.mark.parametrize("path", [TOWN, EVERYTHING, CASES / "valves" / "fcv.inp"], ids=lambda path: path.stem)
@pytest.mark.parametrize(
    ("flow", "pressure"),
    [("CFS", "PSI"), ("MGD", "FEET"), ("IMGD", "KPA"), ("AFD", "BAR"), ("MLD", "METERS"), ("CMD", "PSI")],
)
def test_si_values_do_not_depend_on_the_files_units(path, flow, pressure):
    first, second = loopflow.Model(path, units="SI"), loopflow.Model(path, units="SI")
    second.options.flow_units, second.options.pressure_units = flow, pressure
    # EPANET's toolkit keeps the numbers of these when the units change.
    kept = ["wall_coeff", "power"]
    for name in ("junctions", "reservoirs", "tanks", "pipes", "pumps", "valves"):
        one, other = (getattr(model, name).drop(columns=kept, errors="ignore") for model in (first, second))
        pd.testing.assert_frame_equal(one, other, rtol=2e-4)
    for name in first.curves:
        np.testing.assert_allclose(first.curves[name], second.curves[name], rtol=2e-4)
    if path != EVERYTHING:
        one, other = first.solve(), second.solve()
        for name, values in [*one.node.items(), *one.link.items()]:
            np.testing.assert_allclose(
                values, (other.node if name in other.node else other.link)[name], rtol=2e-4, atol=1e-7
            )


def test_studies_take_and_give_si(town):
    si = loopflow.Model(TOWN, units="SI")
    fires = si.fire_flow(needed=0.015, hydrant_pressure=10), town.fire_flow(needed=15, hydrant_pressure=10)
    np.testing.assert_allclose(fires[0].available_flow * 1000, fires[1].available_flow, rtol=1e-4)
    assert fires[0].verdict.equals(fires[1].verdict)
    np.testing.assert_allclose(si.criticality().unmet_demand * 1000, town.criticality().unmet_demand)
    flows = [
        model.batch([[size, 1.2]], [("diameter", "P3"), ("demand", "*", "factor")], watch={"flow": "P3"}, duration=0)
        for model, size in ((si, 0.1), (town, 100))
    ]
    np.testing.assert_allclose(flows[0].link["flowrate"] * 1000, flows[1].link["flowrate"], rtol=1e-5)
