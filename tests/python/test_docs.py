import importlib.util
import re
import shutil

import dask
import matplotlib
import pandas as pd
import pytest
from conftest import ROOT, TOWN

import loopflow

matplotlib.use("agg")

# The examples are about their calls, and may meet any of the model's remarks.
pytestmark = pytest.mark.filterwarnings("ignore::loopflow.ModelWarning")


@pytest.fixture(autouse=True)
def _beside_the_town(tmp_path, monkeypatch):
    shutil.copy(TOWN, tmp_path)
    shutil.copytree(TOWN.parent, tmp_path / "networks")
    monkeypatch.chdir(tmp_path)


def run_examples(page):
    """Runs them in order, but for those that need WNTR or EPyT where that is absent. Returns their variables."""
    variables = {"__name__": "__main__"}
    for example in re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.M | re.S):
        if all(map(importlib.util.find_spec, re.findall(r"^import (wntr|epyt)", example, re.M))):
            exec(compile(example, page, "exec"), variables)
    return variables


def test_the_manuals_examples_do_what_they_say(cluster):
    with dask.config.set({"scheduler-address": cluster.scheduler_address}):
        made = run_examples("docs/python.md")
    assert made["model"].to_text() == loopflow.Model(TOWN).to_text()
    assert made["si"].pipes.at["P1", "diameter"] == 0.25
    assert loopflow.Model("estate.inp").run().node["demand"].loc[0, "Estate"] == pytest.approx(
        1.5 * 0.45 * 1.1, abs=1e-4
    )
    assert made["step"].time == 72 * 3600 and 1.5 < made["level"] < 4.6
    assert made["steady"].node["pressure"].shape == (1000, 2)
    pd.testing.assert_frame_equal(made["spread"], made["outages"], check_exact=True)


def test_the_readmes_example_runs():
    assert run_examples("README.md")["flows"].verdict["Farm"] == "fail"


def test_the_manual_names_every_column(town):
    words = set(re.findall(r"`(\w+)`", (ROOT / "docs" / "python.md").read_text(encoding="utf-8")))
    tables = [name for name in dir(town) if isinstance(getattr(town, name), loopflow.Table)]
    assert len(tables) == 10
    assert {word for name in tables for word in (name, *getattr(town, name))} <= words
