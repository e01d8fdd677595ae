import pickle

import numpy as np
import pandas as pd
import pytest

import loopflow


def test_the_steps_pass_through_the_runs_values(town):
    results, steps = town.run(), list(town.steps())
    assert len(steps) == results.summary["steps"]
    for name in ("pressure", "quality"):
        stepped = pd.DataFrame({step.time: step.node[name] for step in steps}).T
        np.testing.assert_allclose(stepped.loc[results.node[name].index], results.node[name], atol=1e-4)
    assert pickle.loads(pickle.dumps(steps[5])).link["flowrate"].equals(steps[5].link["flowrate"])


def test_an_order_acts_as_a_control_of_that_time_does(town):
    town.controls = []
    town.times.duration = 6 * 3600
    before, levels = town.to_text(), {}
    for step in town.steps():
        levels[step.time] = step.node["pressure"]["HillTank"]
        if step.time == 3600:
            step.close("HighLift")
            step.set_setting("Riverside", 20)
        if step.time == 4 * 3600:
            step.set_setting(["HighLift"], [0.95])
    assert town.to_text() == before
    assert step.node["pressure"]["ValveOutlet"] == pytest.approx(20)
    town.controls = ["LINK HighLift CLOSED AT TIME 1", "LINK Riverside 20 AT TIME 1", "LINK HighLift 0.95 AT TIME 4"]
    np.testing.assert_allclose(list(levels.values()), town.run().node["pressure"]["HillTank"], atol=1e-4)


def test_a_tank_loses_what_a_changed_demand_takes():
    model = loopflow.Model.from_text(
        "[JUNCTIONS]\nJ 0 10\n[TANKS]\nT 50 5 0 9 10 0\n[PIPES]\nP T J 10 300 100\n"
        "[TIMES]\nDURATION 3\n[OPTIONS]\nUNITS LPS"
    )
    levels = []
    for step in model.steps():
        levels.append(step.node["pressure"]["T"])
        if step.time == 3600:
            model.junctions["base_demand"] = 30
            step.solve()
            assert step.link["flowrate"]["P"] == pytest.approx(30)
        if step.time == 7200:
            step.set_level("T", 8)
    fall = 0.01 * 3600 / (np.pi * 25)
    assert levels == pytest.approx([5, 5 - fall, 5 - 4 * fall, 8 - 3 * fall], abs=1e-3)
    assert model.tanks.at["T", "init_level"] == 5


def test_a_variant_within_a_step_leaves_the_run_as_it_was(town):
    town.times.duration, heads = 2 * 3600, []
    for step in town.steps("head"):
        with town.variant():
            town.reservoirs["base_head"] += 5
            town.tanks["elevation"] += 2
            town.pipes["roughness"] *= 0.5
            step.solve()
            assert step.node["head"]["Works"] == pytest.approx(38)
        step.solve()
        heads.append(step.node["head"])
    np.testing.assert_allclose(heads, town.run().node["head"], atol=0.005)
    with pytest.raises(loopflow.UsageError, match="variant"):
        for _ in town.steps():
            with town.variant():
                town.patterns["new"] = [1]
    assert "new" not in town.patterns


def test_a_refused_order_changes_no_link(town):
    town.pipes.at["P1", "check_valve"] = True
    steps = town.steps()
    step = next(steps)
    with pytest.raises(loopflow.EditError, match="'P1'"):
        step.close(["P6", "P1"])
    with pytest.raises(loopflow.EditError, match="'HighLift'"):
        step.set_setting(["Riverside", "HighLift"], [10, -1])
    later = next(steps)
    assert later.link["status"]["P6"] == 1 and later.link["setting"]["Riverside"] == pytest.approx(25)


def test_an_order_that_a_control_undoes_raises(town):
    town.tanks["init_level"] = 1
    with pytest.raises(loopflow.EditError, match="undone the order to link 'HighLift'"):
        for step in town.steps():
            step.close("HighLift")
    assert town.solve().balanced


@pytest.mark.parametrize(
    "misuse",
    [
        "model.solve()",
        "next(model.steps())",
        'model.add_junction("N")',
        'model.remove_links("P6")',
        'model.pumps["initial_status"] = "closed"',
        'model.tanks["init_level"] = 1',
        'model.solver.method = "hardy-cross"',
        'model.options.quality = "AGE"',
        'past.close("P6")',
    ],
)
def test_what_cannot_act_during_a_run_raises_and_leaves_it_going(town, misuse):
    steps = town.steps()
    past, _ = next(steps), next(steps)
    with pytest.raises(loopflow.UsageError):
        exec(misuse, {"model": town, "past": past})
    assert [step.time for step in steps][-1] == town.times.duration


def test_stepping_ends_with_its_loop_its_variant_or_its_model(town):
    for _ in town.steps():
        break
    town.add_junction("N")
    with town.variant():
        town.remove_nodes("N")
        steps = town.steps()
        next(steps)
    with pytest.raises(loopflow.UsageError, match="variant"):
        next(steps)
    town.remove_nodes("N")
    steps = town.steps()
    next(steps)
    town.close()
    with pytest.raises(loopflow.UsageError, match="closed"):
        next(steps)
