"""These need WNTR, which Debian lacks. LOOPFLOW_MODELS may name a folder of further models to try."""

import os
from pathlib import Path

import pandas as pd
import pytest
from conftest import CASES, TOWN

import loopflow

wntr = pytest.importorskip("wntr")
pytestmark = pytest.mark.filterwarnings("ignore")

MODELS = [TOWN, *sorted(CASES.glob("*/*.inp"))]
if "LOOPFLOW_MODELS" in os.environ:
    MODELS += sorted(Path(os.environ["LOOPFLOW_MODELS"]).glob("*.inp"))


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def reference(network, **options):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(wntr.epanet.toolkit, "libepanet", loopflow.library_path())
        return wntr.sim.EpanetSimulator(network).run_sim("reference", **options)


def assert_equal(ours, theirs):
    assert ours.error_code == theirs.error_code
    for one, other in ((ours.node, theirs.node), (ours.link, theirs.link)):
        assert one.keys() == other.keys()
        for name in one:
            pd.testing.assert_frame_equal(one[name], other[name], check_exact=True, obj=name)


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_the_simulator_gives_what_epanet_simulator_does(path):
    try:
        network = wntr.network.WaterNetworkModel(str(path))
        theirs = reference(network)
    except Exception as error:
        pytest.skip(f"WNTR cannot read or run it: {error!r}")
    assert_equal(loopflow.wntr.Simulator(network).run_sim(), theirs)


def test_it_leaves_no_file_unless_a_hydraulics_file_is_wanted():
    network, usual = wntr.network.WaterNetworkModel(str(TOWN)), wntr.epanet.toolkit.libepanet
    plain = loopflow.wntr.Simulator(network).run_sim()
    assert os.listdir() == []
    loopflow.wntr.Simulator(network).run_sim(save_hyd=True)
    assert_equal(loopflow.wntr.Simulator(network).run_sim(use_hyd=True), plain)
    assert wntr.epanet.toolkit.libepanet == usual
