import io
import math

import numpy as np
import pandas as pd
import pytest
from conftest import TOWN, command, hazen_williams_loss

import loopflow

pytestmark = pytest.mark.filterwarnings("ignore::loopflow.CorrectionWarning")

SCENARIOS = """scenario,property,element,value
base,,,
summer,demand_multiplier,,*1.4
relined,roughness,*,130
burst,emitter,Market,2
,status,P3,closed
summer,pattern,Farm,Shops
slow,setting,*,x0.95
"""


def assert_as_command(frame, tmp_path, *arguments):
    assert command(*arguments, "--output", tmp_path / "study.csv").returncode == 0
    expected = pd.read_csv(tmp_path / "study.csv", index_col=0).rename(columns=lambda name: name.split(" (")[0])
    ours = pd.read_csv(io.StringIO(frame.to_csv()), index_col=0)
    pd.testing.assert_frame_equal(ours, expected[ours.columns], rtol=1e-5, atol=1e-5, check_dtype=False)
    return expected


def test_a_fire_flow_is_the_one_worked_by_hand(pipe):
    row = pipe.fire_flow(hydrant_pressure=15, system_pressure=-math.inf, needed=30).loc["J"]
    assert hazen_williams_loss(1000, 0.2, 100, (20 + row.available_flow) / 1000) == pytest.approx(25, rel=0.005)
    assert row.needed_pressure == pytest.approx(40 - hazen_williams_loss(1000, 0.2, 100, 0.05), abs=0.05)
    assert (row.limit, row.limit_at, row.verdict) == ("hydrant_pressure", "J", "pass")


def test_fire_flows_are_the_commands(town, tmp_path):
    frame = town.fire_flow(needed=15, time=7 * 3600, max_velocity=2.5)
    expected = assert_as_command(frame, tmp_path, "fireflow", TOWN, "--needed=15", "--time=7", "--max-velocity=2.5")
    assert list(frame) == list(expected) and "max_velocity" in frame.limit.values


def test_needed_flows_by_junction_choose_the_junctions(town):
    assert town.fire_flow(needed={"Farm": 5, "Market": 5}).verdict.to_dict() == {"Farm": "fail", "Market": "pass"}
    verdicts = town.fire_flow(["Quay", "Farm"], needed={"Farm": 5}).verdict
    assert verdicts.isna().tolist() == [True, False]
    assert verdicts["Farm"] == "fail"
    assert town.fire_flow([]).empty


@pytest.mark.parametrize("hours", [0, 5])
def test_outages_are_the_commands(town, tmp_path, hours):
    frame = town.criticality(duration=hours * 3600, required_pressure=25)
    expected = assert_as_command(
        frame, tmp_path, "criticality", TOWN, "--required-pressure=25", *[f"--hours={hours}"] * (hours > 0)
    )
    assert list(frame) == list(expected)


def test_isolation_valves_shut_whole_segments(town):
    valves = pd.DataFrame({"link": ["P25", "P26"], "node": ["Quay", "Quay"]}, index=["V1", "V2"])
    row = town.criticality("P27", valves=valves).loc["P27"]
    assert (row.valves, row.cut_off) == (("V1", "V2"), 4)
    assert row.unmet_demand == pytest.approx(0.9 * 0.2 + (1.3 + 1 + 0.3) * 0.45, rel=1e-3)
    with pytest.raises(loopflow.EditError, match="'Farm' is not at an end of link 'P26'"):
        town.criticality(valves=[("P25", "Quay"), ("P26", "Farm")])


@pytest.mark.parametrize(("duration", "flags"), [(0, ["--steady"]), (None, [])])
def test_a_list_of_scenarios_is_the_commands(town, tmp_path, duration, flags):
    (tmp_path / "list.csv").write_text(SCENARIOS)
    results = town.batch(
        pd.read_csv(tmp_path / "list.csv"), duration=duration, watch={"level": "*", "flow": ["P3", "P1"]}
    )
    watches = ["--watch=level:HillTank", "--watch=flow:P3", "--watch=flow:P1"]
    expected = assert_as_command(results.summary, tmp_path, "batch", TOWN, tmp_path / "list.csv", *flags, *watches)
    for name, frame in (("level:HillTank", results.node["level"].HillTank), ("flow:P1", results.link["flowrate"].P1)):
        np.testing.assert_allclose(
            frame.values.reshape(len(expected), -1), expected.filter(like=name), rtol=1e-5, atol=1e-4
        )


def test_an_array_of_scenarios_is_a_loop_of_variants(town):
    town.options.accuracy = 1e-6
    town.pipes.loc[["P4", "P5"], "tag"] = "old"
    parameters = [
        ("diameter", "P3"),
        ("roughness", "tag:old", "factor"),
        ("base_demand", ["Farm", "Quay"]),
        ("status", "P9"),
    ]
    values = np.random.default_rng(1).uniform([100, 0.5, 0, 0], [300, 1.5, 1, 2], (20, 4))
    values[:, 3] = values[:, 3] // 1
    pressures = town.batch(values, parameters, duration=0, watch={"pressure": "*"}).node["pressure"]
    for row, (diameter, factor, demand, status) in enumerate(values):
        with town.variant():
            town.pipes.at["P3", "diameter"] = diameter
            town.pipes.loc[["P4", "P5"], "roughness"] *= factor
            town.junctions.loc[["Farm", "Quay"], "base_demand"] = demand
            town.pipes.at["P9", "initial_status"] = "open" if status else "closed"
            np.testing.assert_allclose(pressures.loc[row], town.solve().node["pressure"], atol=0.02)
    wide = pd.DataFrame(values[:, :1], list("abcdefghijklmnopqrst"), pd.MultiIndex.from_tuples(parameters[:1]))
    listed = {name: [("diameter", "P3", value)] for name, value in wide.iloc[:, 0].items()}
    np.testing.assert_array_equal(*(town.batch(one, duration=0).summary.lowest_pressure for one in (wide, listed)))


def test_doubtful_cases_and_a_doubtful_model_warn(town):
    with pytest.warns(loopflow.HydraulicWarning, match='1 of 2 cases have the outcome "failed"'):
        summary = town.batch({"base": [], "flood": [("level", "HillTank", "*10")]}).summary
    assert summary.outcome.tolist() == ["solved", "failed"] and summary.cut_off.dtype == "Int64"
    town.pipes.at["P18", "initial_status"] = "closed"
    with pytest.warns(loopflow.HydraulicWarning, match="no water reaches 1 of the junctions"):
        assert town.fire_flow("Farm").limit["Farm"] == "cut_off"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ('fire_flow("Works")', "no junction 'Works'"),
        ("fire_flow(needed=nan)", "needed flow"),
        ("fire_flow(needed=[1, 2])", "shape"),
        ("fire_flow(max_flow=nan)", "max_flow"),
        ("fire_flow(time=10**6)", "ends at"),
        ("fire_flow(executor=4)", "executor"),
        ("criticality(required_pressure=0)", "above 0"),
        ('batch([[1, 2]], [("diameter", "P1")])', "shape"),
        ('batch([[100], [nan]], [("diameter", "P1")])', "scenario 1, the diameter of link 'P1'"),
        ('batch([[1]], [("diameter", "P1", "times")])', "factor"),
        ('batch({"a": [], "b": [("roughness", "HighLift", 1)]})', "scenario 'b', link 'HighLift' has no roughness"),
        ('batch({"a": [("roughness", "tag:none", 1)]})', "tag:none"),
        ('batch({"a": [("roughness", "P1", "1,5")]})', "1,5"),
        ('batch({"a": ("roughness", "P1", 1)})', "property, element, value"),
        ('batch({"a": []}, watch={"level": "Farm"})', "no tank"),
        ('batch({"a": []}, watch={"quality": "Farm"}, duration=0)', "steady"),
        ('batch({"a": []}, watch={"velocity": "HighLift"})', "no velocity"),
        ("fire_flow(max_flow=0)", "above 0"),
        ("criticality(model.pipes)", "index"),
        ("batch([[1]])", "parameters"),
    ],
)
def test_a_bad_study_is_refused_with_its_cause(town, call, message):
    with pytest.raises((ValueError, KeyError, TypeError), match=message):
        exec(f"model.{call}", {"model": town, "nan": math.nan})
