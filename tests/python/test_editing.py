import copy
import datetime
import pickle
import random

import numpy as np
import pandas as pd
import pytest
from conftest import CASES, EVERYTHING, TOWN, hazen_williams_loss

import loopflow

quiet = pytest.mark.filterwarnings("ignore::loopflow.ModelWarning")


def test_a_model_is_built_from_nothing():
    model = loopflow.Model.from_text("[OPTIONS]\nUNITS GPM", units="SI")
    model.add_reservoir("R", 10)
    model.add_tank("T", elevation=40, init_level=2, max_level=5, diameter=10)
    model.add_junction("A", x=1, y=2, tag="new")
    model.add_junction("B", elevation=5)
    model.add_junction("C", base_demand=0.01)
    model.curves.add("lift", "pump", [(0.03, 40)])
    model.add_pump("U", "R", "A", head_curve="lift")
    model.add_pipe("P", "A", "T", length=500, diameter=0.15, roughness=100)
    model.add_valve("V", "A", "B", "prv", diameter=0.1, initial_setting=20)
    model.add_pipe("Q", "B", "C", length=100, diameter=0.1, roughness=120, check_valve=True)
    model.set_vertices("Q", [(1, 2), (3, 4)])
    state = model.solve()
    head, flow = state.node["head"], state.link["flowrate"]
    assert head["B"] == pytest.approx(25)
    assert head["C"] == pytest.approx(25 - hazen_williams_loss(100, 0.1, 120, 0.01), abs=0.01)
    assert head["A"] == pytest.approx(42 + hazen_williams_loss(500, 0.15, 100, flow["P"]), abs=0.02)
    # A curve of one point has 4/3 of that head at no flow, and none at twice the flow.
    assert head["A"] - 10 == pytest.approx(40 * (4 - (flow["U"] / 0.03) ** 2) / 3, abs=0.02)
    assert model.vertices.values.tolist() == [["Q", 1, 2], ["Q", 3, 4]]
    np.testing.assert_allclose(model.copy().solve().node["head"], head)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ('add_junction("Farm")', "junction 'Farm' cannot be added: .*duplicate"),
        ('add_junction("a b")', "cannot be added"),
        ('add_junction("[a]")', "heading"),
        ('rules.append("RULE 1\\nIF SYSTEM TIME > 1")', "THEN"),
        ('add_junction("N", elevaton=3)', "did you mean 'elevation'"),
        ('add_junction("N", base_demand=float("nan"))', "base_demand of node 'N'"),
        ('add_pipe("N", "Farm", "Quey", length=1, diameter=1, roughness=1)', "did you mean 'Quay'"),
        ('add_pipe("N", "Farm", "Quay", length=1, diameter=0, roughness=1)', "diameter"),
        ('add_pump("N", "Farm", "Quay")', "head_curve or a power"),
        ('add_valve("N", "Farm", "HillTank", "PRV", diameter=9, initial_setting=1)', "tank"),
        ('add_tank("N", elevation=0, init_level=9, max_level=5, diameter=3)', "levels"),
        ('remove_nodes("Farm")', "force=True"),
        ('remove_links(["HighLift", "P1"])', "link 'P1'|link 'HighLift'"),
        ('patterns.pop("Shops")', "the demand_pattern of junction 'Market'"),
        ('patterns.pop("Tariff")', "options.global_pattern"),
        ("patterns.update(N=[])", "finite numbers"),
        ('curves.pop("Lift")', "head_curve of pump"),
        ("curves.update(Lift=[(2, 1), (1, 2)])", "must increase"),
        ("curves.update(N=[(1, 2)])", r"curves\.add"),
        ('controls.append("LINK P99 OPEN AT TIME 3")', "P99"),
        ('controls.append("; nothing")', "one control"),
        ('rules.append("RULE 1\\nIF TANK Nowhere LEVEL > 1\\nTHEN PIPE P1 STATUS IS OPEN")', "Nowhere"),
    ],
)
def test_a_refused_edit_says_why_and_changes_nothing(town, edit, message):
    before = town.to_text()
    with pytest.raises((loopflow.EditError, KeyError, TypeError), match=message):
        exec(f"model.{edit}", {"model": town})
    assert town.to_text() == before
    assert len(town.nodes) == 25


@quiet
@pytest.mark.parametrize(
    ("edit", "old", "new"),
    [
        ('tanks["diameter"] = 30', "5.0   16", "5.0   30"),
        ('tanks["min_level"] = 1.5', "3.0    0.5", "3.0    1.5"),
        ('tanks["elevation"] += 2', "HillTank     96", "HillTank     98"),
        (
            'add_pipe("N", "Farm", "HillView", length=9, diameter=80, roughness=90)',
            "[PUMPS]",
            "N Farm HillView 9 80 90\n[PUMPS]",
        ),
        ('options.headloss = "D-W"', "Headloss  H-W", "Headloss  D-W"),
    ],
)
def test_an_edit_is_that_of_the_file(town, edit, old, new):
    exec(f"model.{edit}", {"model": town})
    edited = loopflow.Model.from_text(TOWN.read_text().replace(old, new))
    for name in ("tanks", "pipes"):
        pd.testing.assert_frame_equal(getattr(town, name).copy(), getattr(edited, name).copy(), rtol=1e-12, atol=0)
    pd.testing.assert_frame_equal(town.run().node["quality"], edited.run().node["quality"], atol=1e-4)


def test_removing_takes_dependents_only_by_force(town):
    town.remove_nodes(["Farm", "Campsite"], force=True)
    town.remove_links("HighLift", force=True)
    assert (len(town.junctions), len(town.links), town.controls) == (21, 28, [])
    assert town.solve().node["demand"]["HillTank"] < 0


def test_controls_rules_patterns_and_curves_act(town):
    assert town.controls[0] == "LINK HighLift OPEN IF NODE HillTank BELOW 2"
    town.controls += ["LINK P6 CLOSED AT TIME 2"]
    town.rules.append("RULE r\nIF SYSTEM TIME >= 5\nTHEN PIPE P6 STATUS IS OPEN")
    town.patterns["Steady"] *= 2
    town.curves["Lift"] = town.curves["Lift"] * [1, 1.1]
    results = town.run()
    assert results.link["status"]["P6"].tolist()[:7] == [1, 1, 0, 0, 0, 1, 1]
    assert results.node["demand"]["Hospital"].to_numpy() == pytest.approx(4.4)
    assert town.curves["Lift"].y.tolist() == pytest.approx([104.5, 81.4, 46.2])
    del town.controls[-1]
    town.rules.clear()
    assert town.run().link["status"]["P6"].all()


def test_options_and_times_reach_the_run_and_the_file(pipe):
    pipe.times.duration = datetime.timedelta(hours=2)
    pipe.times.report_timestep = 1800
    pipe.options.required_pressure = 100
    pipe.options.demand_model = "pda"
    pipe.options.quality = "AGE"
    results = pipe.run()
    pressure, demand = results.node["pressure"]["J"], results.node["demand"]["J"]
    assert list(pressure.index) == [0, 1800, 3600, 5400, 7200]
    np.testing.assert_allclose(demand, 20 * np.sqrt(pressure / 100), rtol=1e-3)
    assert results.node["quality"].loc[7200, "J"] == pytest.approx(np.pi * 10 / (demand[0] / 1000) / 3600, rel=0.02)
    saved = loopflow.Model.from_text(pipe.to_text())
    assert (dict(saved.options), dict(saved.times)) == (dict(pipe.options), dict(pipe.times))


@pytest.mark.parametrize(
    "edit",
    [
        "times.hydraulic_timestep = 7200",
        "times.duration = -1",
        "times.duration = 0.5",
        "times.report_timestep = 0",
        'times.duration = "24:00"',
        'options.accuracy = float("nan")',
        "options.accuracy = 5",
        "options.trials = 2.5",
        'options.headloss = "HW"',
        'options.quality = "TRACE"',
        'options.trace_node = "Nowhere"',
        'options.chemical_name = "two words"',
        "solver.relaxation = 2",
    ],
)
def test_a_setting_that_would_be_bent_is_refused(town, edit):
    before = dict(town.options), dict(town.times), dict(town.solver)
    with pytest.raises((ValueError, TypeError, KeyError)):
        exec(f"model.{edit}", {"model": town})
    assert (dict(town.options), dict(town.times), dict(town.solver)) == before


def test_the_relaxation_can_be_automatic(town):
    town.times.duration = 0
    expected = town.run().link["flow"]
    town.solver.method = "hardy-cross"
    town.solver.basis = "fundamental"
    town.solver.relaxation = "auto"
    assert town.solver.relaxation == "auto"
    assert (town.run().link["flow"] - expected).abs().max().max() < 0.1


EDITS = [
    'model.pipes.loc[pipe, "diameter"] *= 1.5',
    'model.pipes.loc[pipe, "length"] += 100',
    'model.pipes.loc["P9", "initial_status"] = "closed"',
    'model.pipes.loc["P6", "check_valve"] = True',
    'model.pipes.loc[pipe, "leak_area"] = 2',
    'model.pipes["bulk_coeff"] = -2',
    'model.junctions.loc[junction, "base_demand"] += 1',
    'model.junctions.loc[junction, "elevation"] -= 3',
    'model.junctions.loc[junction, "emitter_coefficient"] += 0.1',
    'model.junctions.loc[junction, "demand_pattern"] = "Steady"',
    'model.tanks["init_level"] = 4',
    'model.tanks["diameter"] *= 1.1',
    'model.reservoirs["base_head"] += 1',
    'model.valves["initial_setting"] += 2',
    'model.valves["valve_type"] = "TCV"',
    'model.pumps["power"] = 40',
    'model.patterns["Homes"] *= 1.1',
    'model.patterns[f"new{number}"] = [1, 2]',
    'model.curves["Lift"] *= 1.05',
    'model.controls.append("LINK P11 CLOSED AT TIME 0")',
    'model.rules.append(f"RULE {number}\\nIF SYSTEM TIME > 1\\nTHEN PIPE P4 STATUS IS CLOSED")',
    "model.options.demand_multiplier *= 1.1",
    'model.options.demand_model = "PDA"',
    'model.options.flow_units = "CMH"',
    'model.options.pattern = "Shops"',
    'model.options.trace_node = "Works"',
    "model.times.pattern_start += 3600",
    'model.solver.space = "nodes"',
    'model.solver.factor = "builtin"',
    "model.solver.corrected = True",
    'model.add_demand(junction, 1, "Shops")',
    'model.add_junction(f"N{number}"); model.add_pipe(f"N{number}", f"N{number}", junction, **size)',
    'model.remove_links([name for name in ["P20"] if name in model.links.index])',
]


def heads(model):
    with_steps = [step.node["head"] for _, step in zip(range(3), model.steps("head"), strict=False)]
    return np.array([model.solve().node["head"], *with_steps])


@quiet
@pytest.mark.parametrize("seed", range(25))
def test_edits_in_nested_variants_act_as_in_a_fresh_model_and_are_undone(town, seed):
    chance = random.Random(seed)

    def explore(depth):
        before = town.to_text(), dict(town.solver), town.nodes.copy()
        first = heads(town)
        with town.variant():
            for edit in chance.sample(EDITS, chance.randint(1, 2)):
                names = {"pipe": chance.choice(town.pipes.index), "junction": chance.choice(town.junctions.index)}
                size = {"length": 50, "diameter": 80, "roughness": 100}
                exec(edit, {"model": town, "number": chance.getrandbits(32), "size": size, **names})
            np.testing.assert_allclose(heads(town), heads(town.copy()), atol=1e-5)
            for _ in range(2 if depth < 2 else 0):
                explore(depth + 1)
        assert (town.to_text(), dict(town.solver)) == before[:2]
        pd.testing.assert_frame_equal(town.nodes.copy(), before[2])
        np.testing.assert_allclose(heads(town), first, atol=1e-5)

    explore(0)


def test_a_variant_is_undone_after_an_exception(town):
    with pytest.raises(ZeroDivisionError), town.variant():
        town.remove_nodes("Farm", force=True)
        raise ZeroDivisionError
    assert town.junctions.at["Farm", "elevation"] == 58


@quiet
@pytest.mark.parametrize("path", [TOWN, EVERYTHING, CASES / "pumps" / "power-metric.inp"], ids=lambda path: path.stem)
def test_a_pickled_model_is_the_same_model(path):
    model = loopflow.Model(path, units="SI", rated_power=True, basis="short")
    model.options.accuracy = 1e-7
    model.add_junction("Unconnected")
    for twin in (pickle.loads(pickle.dumps(model)), copy.deepcopy(model)):
        assert twin.to_text() == model.to_text()
        assert (dict(twin.options), dict(twin.solver), twin.units) == (
            dict(model.options),
            dict(model.solver),
            model.units,
        )
        assert twin.warnings == model.warnings
        with twin.variant(), model.variant():
            for one in (twin, model):
                one.remove_nodes("Unconnected")
            np.testing.assert_array_equal(twin.run().node["head"], model.run().node["head"])


def test_a_failed_save_leaves_the_earlier_file(town, tmp_path, monkeypatch):
    path = tmp_path / "town.inp"
    town.save(path)
    earlier = path.read_bytes()
    town.pipes["roughness"] = 80

    def fill_the_disk(self, data):
        self.write_text("half")
        raise OSError("no space left")

    with monkeypatch.context() as patch, pytest.raises(OSError, match="no space"):
        patch.setattr("pathlib.Path.write_bytes", fill_the_disk)
        town.save(path)
    assert [path.read_bytes()] == [one.read_bytes() for one in tmp_path.iterdir()] == [earlier]
    town.save(path)
    assert (loopflow.Model(path).pipes.roughness == 80).all()


def test_a_save_keeps_hard_links_and_does_without_renaming(town, tmp_path, monkeypatch):
    path, twin = tmp_path / "town.inp", tmp_path / "twin.inp"
    path.write_text("earlier" * 9999)
    twin.hardlink_to(path)
    town.save(path)
    saved = twin.read_bytes()
    assert saved.rstrip().endswith(b"[END]")

    def refuse(self, target):
        raise OSError("device or resource busy")

    twin.unlink()
    path.write_text("earlier")
    monkeypatch.setattr("pathlib.Path.replace", refuse)
    town.save(path)
    assert path.read_bytes() == saved
    assert list(tmp_path.iterdir()) == [path]
