import pickle

import numpy as np
import pandas as pd
import pytest
from conftest import EVERYTHING, hazen_williams_loss

import loopflow

TABLES = "nodes junctions reservoirs tanks demands links pipes pumps valves vertices".split()


def test_the_tables_have_the_files_values(town):
    assert town.pipes.loc["P3", ["start_node", "end_node", "initial_status"]].tolist() == ["Station", "Market", "open"]
    assert town.pipes.loc["P3", ["length", "diameter", "roughness"]].tolist() == pytest.approx([410, 200, 120])
    assert town.junctions.demand_pattern[["Market", "Farm"]].tolist() == ["Shops", None]
    assert town.tanks.loc["HillTank", "init_level":"diameter"].tolist() == pytest.approx([3, 0.5, 5, 16])
    assert town.valves.at["Riverside", "initial_setting"] == pytest.approx(25)
    assert town.pumps.at["HighLift", "head_curve"] == "Lift" and np.isnan(town.pumps.at["HighLift", "power"])
    assert town.nodes.type.value_counts().to_dict() == {"junction": 23, "reservoir": 1, "tank": 1}
    assert town.pipes.shape == (29, len(town.pipes.columns))
    assert town.pipes.query("diameter == 50").index.tolist() == ["P18", "P29"]
    assert town.pipes.groupby("diameter").length.sum()[250] == pytest.approx(1360)


def test_what_a_file_says_is_what_a_table_shows_so_that_it_can_be_matched(town):
    assert town.pipes.diameter.isin([50, 80, 100, 150, 200, 250]).all()
    assert (town.tanks.init_level == 3).all() and (town.junctions.base_demand == 0.3).sum() == 2
    town.pipes.at["P1", "diameter"] = 350
    assert loopflow.Model.from_text(town.to_text(), units="SI").pipes.at["P1", "diameter"] == 0.35


@pytest.mark.parametrize(
    "edit",
    [
        'pipes["roughness"] *= 0.8',
        "pipes.roughness *= 0.8",
        'pipes.loc[["P7", "P2"], "diameter"] = [300, 125]',
        'pipes.loc[pipes.diameter < 100, "roughness"] -= 10',
        'pipes.loc[(pipes.diameter < 100).values, "length"] = pipes["length"] * 2',
        'pipes.loc["P2":"P4", "minor_loss"] = 1.5',
        'pipes.loc[lambda table: table.length > 450, "tag"] = "long"',
        'pipes.at["P9", "initial_status"] = "closed"',
        "pipes.iloc[3, 3] = 175",
        "pipes.iloc[-2:, [2, 4]] = [[1, 2], [3, 4]]",
        'pipes[["length", "diameter"]] *= 2',
        'pipes.loc["P1", ["length", "roughness"]] = [5, 90]',
        'pipes["length"] = pipes["length"][::-1] + 1',
        'pipes.loc[["P4", "P5"], "check_valve"] = True',
        'pipes.loc["P4", "end_node"] = "School"',
        'pipes.update(pd.DataFrame({"length": [7, np.nan], "comment": ["a", "b"]}, ["P3", "P1"]))',
    ],
)
def test_an_edit_does_to_the_model_what_it_does_to_a_dataframe(town, edit):
    frame = town.pipes.copy()
    for pipes in (frame, town.pipes):
        exec(edit, {"pipes": pipes, "pd": pd, "np": np})
    assert not frame.equals(loopflow.Model(town._project.name).pipes.copy())
    pd.testing.assert_frame_equal(town.pipes.copy(), frame, check_dtype=False)
    pd.testing.assert_frame_equal(loopflow.Model.from_text(town.to_text()).pipes.copy(), frame, check_dtype=False)


def test_an_edit_reaches_the_solver(pipe):
    pipe.solve()
    pipe.pipes.loc["P", ["length", "diameter", "roughness"]] = [800, 150, 120]
    pipe.junctions.at["J", "base_demand"] = 10
    pipe.junctions["elevation"] += 5
    pipe.reservoirs.base_head = {"R": 70}
    assert pipe.solve().node["pressure"]["J"] == pytest.approx(55 - hazen_williams_loss(800, 0.15, 120, 0.01), abs=0.01)


@pytest.mark.parametrize(
    "edit",
    [
        'pipes["roughness"]["P1"] = 5',
        'pipes.roughness.loc["P1"] = 5',
        "pipes.roughness.iloc[0] *= 2",
        "pipes.roughness.P1 = 5",
        "pipes.roughness.values[0] = 5",
        "pipes.roughness.clip(upper=100, inplace=True)",
        'pipes.roughness.update(pd.Series({"P1": 5}))',
        'pipes.loc["P1"]["roughness"] = 5',
        'pipes.loc["P1"].roughness = 5',
        'pipes[pipes.length > 400]["roughness"] = 5',
        'pipes[pipes.length > 400].loc[:, "roughness"] *= 2',
        'pipes[pipes.length > 400]["roughness"][:] = 5',
        'pipes.query("length > 400").roughness = 5',
        'pipes.head()["roughness"] = 5',
        'pipes.drop("P1", inplace=True)',
        'pipes.pop("roughness")',
        "for _, row in pipes.iterrows(): row.roughness = 5",
        "column = pipes.roughness; column *= 2; model.solve()",
        'model.patterns["Homes"][0] = 5',
        'model.patterns["Homes"] *= np.nan',
        'model.curves["Lift"] *= -1',
        'model.curves["Lift"].loc[0, "y"] = 5',
        'pipes["roughnes"] = 5',
        "pipes.roughnes = 5",
        "model.pipes = pipes.copy()",
        "model.duration = 5",
        "model.times.durration = 5",
        'pipes.loc["P99", "roughness"] = 5',
        'pipes.loc["Riverside", "diameter"] = 5',
        'pipes["roughness"] = pd.Series({"P1": 5})',
        'pipes.loc[["P1"], "roughness"] = pd.Series({"P1": 5, "P99": 6})',
        'pipes["roughness"] = [1, 2]',
        'pipes["roughness"] = np.ones((29, 1))',
        'pipes.loc[[True, False], "roughness"] = 5',
        'pipes["roughness"] = "100"',
        'pipes.loc[["P1", "P2"], "roughness"] = [90, np.nan]',
        'pipes.loc[["P1", "P2"], "roughness"] = [90, np.inf]',
        'pipes.loc[["P1", "P2"], "diameter"] = [90, -1]',
        'pipes.loc["P1", ["length", "diameter"]] = [90, 0]',
        'pipes.loc[["P1", "P2"], "end_node"] = ["Farm", "MillLane"]',
        'pipes["initial_status"] = "active"',
        'pipes["initial_status"] = None',
        'pipes["tag"] = "a;b"',
        'model.tanks["mixing_fraction"] = 0',
        'model.links["diameter"] = 100',
        'model.links["type"] = "pump"',
        'model.tanks["init_level"] = 99',
        'model.junctions["demand_pattern"] = "Shop"',
        'model.demands["junction"] = "Farm"',
        'model.valves["headloss_curve"] = "Lift"',
    ],
)
def test_an_edit_that_would_not_reach_the_model_raises_and_changes_nothing(town, edit):
    before = town.to_text()
    with pytest.raises((ValueError, KeyError, AttributeError, TypeError)):
        exec(edit, {"model": town, "pipes": town.pipes, "pd": pd, "np": np})
    assert town.to_text() == before


def test_errors_name_the_element_and_the_closest_id(town):
    with pytest.raises(loopflow.EditError, match=r"diameter of link 'P2' cannot be -1"):
        town.pipes.loc[["P1", "P2"], "diameter"] = [90, -1]
    with pytest.raises(loopflow.EditError, match="link 'HighLift' has no diameter"):
        town.links["diameter"] = 100
    with pytest.raises(KeyError, match="no junction 'Markett'; did you mean 'Market'"):
        town.junctions.loc["Markett"]
    with pytest.raises(KeyError, match=r"use pipes.loc\['P1'\]"):
        town.pipes["P1"]


def test_what_is_read_serves_as_any_pandas_object(town):
    roughness, frame = town.pipes["roughness"], town.pipes.loc[:]
    derived = roughness * 2
    derived["P1"] = 0
    assert type(derived) is type(pickle.loads(pickle.dumps(roughness))) is pd.Series
    assert frame.describe().loc["max", "length"] == 520
    assert frame.sort_values("length").dropna().assign(a=1).a.sum() == 29
    assert frame.merge(town.nodes.x, left_on="end_node", right_index=True).x["P1"] == 480
    assert pd.concat([frame, frame]).to_csv().count("\n") == 59
    assert "P29" in repr(town.pipes) and "<table" in town.pipes._repr_html_()
    assert town.solve().balanced


@pytest.mark.filterwarnings("ignore::loopflow.ModelWarning")
@pytest.mark.parametrize("units", ["model", "SI"])
def test_giving_every_table_its_own_values_changes_nothing(units):
    model = loopflow.Model(EVERYTHING, units=units)
    before = model.to_text()
    for name in TABLES:
        table = getattr(model, name)
        assert len(table) > 0
        table.loc[:] = table.copy()
        for column in set(table) - {"type", "junction", "link"}:
            table[column] = table[column]
    assert model.to_text() == before


def test_a_junctions_demand_is_the_sum_of_its_categories(pipe):
    pipe.patterns["night"] = [0.5]
    pipe.add_demand("J", 10, "night", "industry")
    assert pipe.junctions.loc["J", ["base_demand", "demand_pattern"]].tolist() == [30, "(several)"]
    pipe.junctions["base_demand"] = 15
    pipe.demands.loc[pipe.demands.category == "industry", "base_demand"] *= 2
    assert pipe.demands.base_demand.tolist() == pytest.approx([10, 10])
    assert pipe.solve().link["flowrate"]["P"] == pytest.approx(15)
    pipe.remove_demands(0)
    assert pipe.demands.iloc[0].tolist() == ["J", pytest.approx(10), "night", "industry"]


def test_statuses_and_settings_keep_to_each_other(town):
    town.controls = []
    town.valves["initial_status"] = "open"
    town.valves["initial_setting"] = 15
    assert town.solve().node["pressure"]["ValveOutlet"] > 50
    town.valves["initial_status"] = "active"
    assert town.solve().node["pressure"]["ValveOutlet"] == pytest.approx(15)
    town.pumps["base_speed"] = 0
    assert town.solve().link["flowrate"]["HighLift"] == 0
    town.pumps["initial_status"] = "open"
    assert town.solve().link["flowrate"]["HighLift"] > 30


def test_a_source_is_added_and_removed(town):
    town.junctions.loc["Bridge", ["source_type", "source_strength"]] = ["SETPOINT", 2.0]
    assert town.run("quality").node["quality"]["Bridge"].iloc[-1] == pytest.approx(2)
    town.junctions["source_type"] = None
    assert town.nodes.source_strength.isna().all()


@pytest.mark.parametrize(
    ("encoding", "name"), [("cp1251", "Узел"), ("gbk", "节点"), ("cp1252", "Forêt"), ("utf-16", "Ω1")]
)
def test_ids_are_read_and_saved_in_the_files_encoding(tmp_path, encoding, name):
    text = f"[JUNCTIONS]\n{name} 0 1\n[RESERVOIRS]\nR 50\n[PIPES]\nP R {name} 100 100 100\n"
    (tmp_path / "модель.inp").write_bytes(text.encode(encoding))
    model = loopflow.Model(tmp_path / "модель.inp")
    model.controls.append(f"LINK P CLOSED IF NODE {name} ABOVE 500")
    model.save(tmp_path / "saved.inp")
    assert name.encode("utf-8" if encoding == "utf-16" else encoding) in (tmp_path / "saved.inp").read_bytes()
    assert model.copy().solve().node["demand"][name] == pytest.approx(1)
