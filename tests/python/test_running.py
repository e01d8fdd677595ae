import json
import os
import pickle

import numpy as np
import pandas as pd
import pytest
from conftest import CASES, PIPE, TOWN, binary_periods, command, hazen_williams_loss

import loopflow

MODELS = [TOWN, *(path for path in sorted(CASES.glob("*/*.inp")) if "statistic" not in path.name)]


def test_a_pipe_loses_the_head_worked_by_hand(pipe):
    loss = hazen_williams_loss(1000, 0.2, 100, 0.02)
    state, results = pipe.solve(), pipe.run()
    assert state.node["pressure"]["J"] == pytest.approx(40 - loss, abs=0.01)
    assert results.node["pressure"].loc[0, "J"] == pytest.approx(40 - loss, abs=0.01)
    assert state.link["headloss"]["P"] == pytest.approx(loss, abs=0.01)
    assert state.link["velocity"]["P"] == pytest.approx(0.02 / (np.pi * 0.01), rel=1e-4)
    assert state.node["demand"].to_dict() == pytest.approx({"J": 20, "R": -20})
    assert state.balanced and results.complete and not results.warnings


@pytest.mark.filterwarnings("ignore::loopflow.ModelWarning")
@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_a_run_has_the_values_of_the_binary_file_and_solve_has_its_first_row(path, tmp_path):
    model = loopflow.Model(path)
    results = model.run()
    command("run", path, "--output", tmp_path / "run.out")
    expected = binary_periods(tmp_path / "run.out", len(model.nodes), len(model.links)).copy()
    statuses = expected[:, 4 * len(model.nodes) + 4 * len(model.links) :][:, : len(model.links)]
    statuses[:] = np.array([0, 0, 0, 1, 2, 1, 1, 1])[statuses.astype(int)]
    if model.options.headloss == "D-W":
        # The file has a pipe's roughness in feet.
        expected[:, 4 * len(model.nodes) + 5 * len(model.links) :][:, : len(model.pipes)] = model.pipes.roughness
    np.testing.assert_array_equal(np.hstack([*results.node.values(), *results.link.values()]), expected)

    if model.times.report_start == 0:
        state = model.solve()
        for now, series in ((state.node, results.node), (state.link, results.link)):
            for name, values in now.items():
                np.testing.assert_allclose(values, series[name].loc[0], rtol=1e-3, atol=2e-3, err_msg=name)


def test_every_junction_keeps_continuity(town):
    results = town.run()
    flows, links = results.link["flowrate"].T, town.links
    inflow = flows.groupby(links.end_node).sum().sub(flows.groupby(links.start_node).sum(), fill_value=0)
    np.testing.assert_allclose(inflow.T[town.nodes.index], results.node["demand"], atol=1e-3)


def test_a_run_keeps_only_what_is_asked_for(town):
    whole = town.run()
    assert list(whole.node["pressure"].index) == list(range(0, 72 * 3600 + 1, 3600))
    part = town.run("pressure", nodes=["Farm", "Market"])
    assert (list(part.node), list(part.link)) == (["pressure"], [])
    pd.testing.assert_frame_equal(part.node["pressure"], whole.node["pressure"][["Farm", "Market"]])
    part = town.run(link=["flow", "quality"], links=town.links.diameter > 200)
    pd.testing.assert_frame_equal(part.link["quality"], whole.link["quality"][["P1", "P2", "P16"]])
    assert town.solve(nodes=[]).node["head"].empty
    with pytest.raises(KeyError, match="did you mean 'flowrate'"):
        part.link["flowrat"]
    with pytest.raises(ValueError, match="'quality'"):
        town.solve("quality")


def test_a_run_writes_no_file_even_if_the_model_names_some(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(tmp_path / "absent"))
    for use in ("SAVE", "USE"):
        model = loopflow.Model.from_text(f"{PIPE} HYDRAULICS {use} a.hyd\n[REPORT]\n FILE a.rpt\n NODES ALL")
        assert model.run().link["flowrate"].loc[0, "P"] == pytest.approx(20)
        assert model.solve().link["flowrate"]["P"] == pytest.approx(20)
        assert "a.hyd" in model.to_text() and "a.rpt" in model.to_text()
    assert os.listdir(tmp_path) == []


def test_the_summary_and_the_trials_are_the_commands(town, tmp_path):
    command("run", TOWN, "--json", tmp_path / "run.json", "--iteration-log", tmp_path / "log.csv")
    expected, results = json.loads((tmp_path / "run.json").read_text()), town.run(trials=True)
    for key in ("steps", "trials", "flow_balance", "pumps", "quality_mass_ratio"):
        assert results.summary[key] == expected[key]
    assert results.energy.loc["HighLift", "cost_per_day"] == expected["pumps"][0]["cost_per_day"]
    assert len(results.trials) == expected["trials"]
    pd.testing.assert_series_equal(results.trials.residual_norm, pd.read_csv(tmp_path / "log.csv").residual_norm)


def test_every_method_finds_the_same_flows_and_a_good_start_saves_trials(town):
    town.times.duration, town.options.accuracy = 0, 1e-6
    newton = town.run(trials=True)
    town.solver.method = "hardy-cross-sequential"
    cold = town.run(trials=True)
    np.testing.assert_allclose(cold.link["flowrate"], newton.link["flowrate"], atol=0.01)
    warm = town.run(trials=True, initial_flows=newton.link["flowrate"].loc[0])
    assert len(warm.trials) < len(newton.trials) < len(cold.trials) == len(town.run(trials=True).trials)


def test_a_cold_solve_does_not_depend_on_the_solves_before(town):
    first = town.solve().node["head"]
    with town.variant():
        town.junctions["base_demand"] *= 2
        doubled = town.solve().node["head"]
    np.testing.assert_array_equal(town.solve().node["head"], first)
    np.testing.assert_allclose(town.solve(warm=True).node["head"], first, atol=1e-3)
    assert doubled["Farm"] < first["Farm"] - 1


def test_results_pickle_and_outlive_their_model(town):
    results, state = town.run(trials=True), town.solve()
    town.close()
    copy = pickle.loads(pickle.dumps(results))
    pd.testing.assert_frame_equal(copy.link["quality"], results.link["quality"])
    pd.testing.assert_series_equal(pickle.loads(pickle.dumps(state)).node["head"], state.node["head"])
    assert copy.summary == results.summary
