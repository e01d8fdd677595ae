import html
import json
import subprocess
import sys

import matplotlib
import numpy as np
import pytest
from conftest import ROOT, TOWN, command

import loopflow

matplotlib.use("agg")


def test_check_finds_what_an_edit_has_done(town):
    assert town.check().empty
    town.pipes.at["P18", "initial_status"] = "closed"
    faults = town.check()
    assert "Farm" in faults.cause[0] and "Farm" in TOWN.read_text().split("\n")[faults.line[0] - 1]


def test_head_losses_add_up_to_nothing_around_each_loop(town):
    town.solver.basis = "fundamental"
    loops, head = town.loops(), town.solve().node["head"]
    assert len(loops) == len(town.links) - len(town.junctions) and loops.attrs["basis"] == "fundamental"
    drops = town.links.start_node.map(head) - town.links.end_node.map(head)
    for loop in loops.itertuples():
        between_sources = head[loop.sources[0]] - head[loop.sources[1]] if loop.sources else 0
        assert drops[loop.links] @ np.array(loop.signs) == pytest.approx(between_sources, abs=1e-9)


def test_a_certificate_is_the_commands():
    path, start = ROOT / "networks" / "paper-four-nodes.inp", ROOT / "networks" / "paper-four-nodes-start.csv"
    expected = json.loads(command("certify", path, "--json", "--initial-flows", start).stdout)
    flows = {line.split(",")[0]: float(line.split(",")[1]) for line in start.read_text().split()[1:]}
    certificate = loopflow.Model(path).certify(flows)
    assert certificate["conclusion"] == expected["conclusion"]
    assert certificate["iterates"].residual_norm.tolist() == [one["residual_norm"] for one in expected["iterates"]]


def test_compare_sees_an_edit(town, tmp_path):
    command("run", TOWN, "--output", tmp_path / "town.out")
    assert town.compare(tmp_path / "town.out")["result"] == "same"
    assert town.compare(loopflow.library_path())["result"] == "same"
    town.reservoirs["initial_quality"] += 0.1
    assert town.compare(tmp_path / "town.out")["result"] == "different"
    assert town.compare(tmp_path / "town.out", quality_relative_tolerance=0.2)["result"] == "same"
    with pytest.raises(loopflow.Error, match=r"absent\.out"):
        town.compare(tmp_path / "absent.out")


def test_the_page_is_whole_inside_its_frame(town, tmp_path):
    page = town.page()
    assert page.html.lower().startswith("<!doctype html>") and "Campsite" in page.html
    assert html.unescape(page._repr_html_().split('"')[1]) == page.html
    page.save(tmp_path / "town.html")
    assert (tmp_path / "town.html").read_text(encoding="utf-8") == page.html


def test_a_plot_puts_each_value_at_its_element(town):
    town.set_vertices("P2", [(600, 700)])
    pressure = town.solve().node["pressure"]
    axes = town.plot(pressure[["Farm", "Market"]], "diameter", limits=(0, 300))
    lines, dots = (one for one in axes.collections if one.get_array() is not None)
    assert dots.get_offsets().tolist() == [[1110, 1040], [2400, 1680]]
    assert dots.get_array().tolist() == pressure[["Market", "Farm"]].tolist()
    assert lines.get_segments()[1].tolist() == [[480, 430], [600, 700], [880, 700]] and lines.get_array()[1] == 250
    axes = town.plot(town.fire_flow(needed=15).verdict)
    axes.figure.canvas.draw()
    assert [label.get_text() for label in axes.figure.axes[1].get_yticklabels()] == ["fail", "pass"]
    with pytest.raises(TypeError, match="Series"):
        town.plot(town.run().node["pressure"])


def test_a_plot_tells_of_nodes_without_coordinates(pipe):
    with pytest.warns(loopflow.InputWarning, match="2 of 2 nodes"):
        pipe.plot("elevation")


def test_the_module_runs_the_command_and_imports_nothing_optional():
    assert loopflow.__version__ in subprocess.check_output([sys.executable, "-m", "loopflow", "--version"], text=True)
    script = "import sys, loopflow; print({'wntr', 'dask', 'distributed', 'matplotlib.pyplot'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
