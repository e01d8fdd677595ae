"""A stand-in for WNTR's EpanetSimulator."""

import os
import tempfile
import threading
import warnings
from typing import Any

import numpy as np
import pandas as pd

from ._codes import LinkType, Rows
from ._library import library_path
from .model import Model
from .results import Results

try:
    import wntr
    from wntr.epanet.util import FlowUnits, HydParam, MassUnits, QualParam, to_si
except ImportError as error:
    raise ImportError("loopflow.wntr needs WNTR: pip install wntr") from error

# WNTR keeps its choice of library in a global.
_library_lock = threading.Lock()


class Simulator(wntr.sim.EpanetSimulator):  # type: ignore[misc]
    """Gives EpanetSimulator's results, in its units, without a report or a binary file.

    What needs such files goes through WNTR's own route, on loopflow's library: a reader of one's own, a hydraulics
    file, a multi-species model, and a statistic in place of a time series.
    """

    def __init__(self, wn: Any, reader: Any = None, result_types: Any = None) -> None:
        super().__init__(wn, reader, result_types)
        self._usual_reader = self.reader if reader is None else None

    def run_sim(
        self,
        file_prefix: str = "temp",
        save_hyd: bool = False,
        use_hyd: bool = False,
        hydfile: str | None = None,
        version: float | str = 2.2,
        convergence_error: bool = False,
    ) -> Any:
        wn = self._wn
        has_statistic = str(wn.options.time.statistic).upper() != "NONE"
        has_files = save_hyd or use_hyd or wn.options.hydraulic.hydraulics or getattr(wn, "_msx", None) is not None
        if has_files or has_statistic or self.reader is not self._usual_reader or not self.reader.convert_status:
            return self._run_with_files(file_prefix, save_hyd, use_hyd, hydfile, version, convergence_error)
        with tempfile.TemporaryDirectory(prefix="loopflow-") as folder:
            # WNTR's writer takes nothing but a path.
            path = os.path.join(folder, "wntr.inp")
            wntr.network.write_inpfile(wn, path, units=wn.options.hydraulic.inpfile_units, version=float(version))
            model = Model(path)
        with model:
            results = model.run()
            # WNTR judges a run by whether it has the periods that it expects.
            start, step, end = model.times.report_start, model.times.report_timestep, model.times.duration
            expected = range(start, end - end % step + step, step)
            converted = _in_wntr_units(model, results, len(expected))
        converted.network_name = wn.name
        converted.error_code = None
        if missing := expected[len(results.node["head"]) :]:
            message = f"Simulation did not converge at time {self.reader._get_time(missing[0])}."
            if convergence_error:
                raise RuntimeError(message)
            warnings.warn(message, stacklevel=2)
            converted.error_code = wntr.sim.results.ResultsStatus.error
        return converted

    def _run_with_files(self, *arguments: Any) -> Any:
        toolkit = wntr.epanet.toolkit
        with _library_lock:
            usual, toolkit.libepanet = toolkit.libepanet, library_path()
            try:
                return super().run_sim(*arguments)
            finally:
                toolkit.libepanet = usual


def _in_wntr_units(model: Model, results: Results, periods: int) -> Any:
    """Each quantity goes through the conversion that WNTR gives it, so that the values are equal to the last digit."""
    options = model.options
    flow_units, is_darcy_weisbach = FlowUnits[options.flow_units], options.headloss == "D-W"
    mass_units = MassUnits.ug if (options.chemical_unit or "").startswith("ug/") else MassUnits.mg
    types = model._project.types(Rows.LINKS, model._project.names(Rows.LINKS).indices)
    is_pipe = types <= LinkType.PIPE
    has_pressure_setting = np.isin(types, (LinkType.PRV, LinkType.PSV, LinkType.PBV))
    quality = {"CHEMICAL": QualParam.Concentration, "AGE": QualParam.WaterAge}.get(options.quality)
    # A parameter, or a list of them with the links that each is for.
    parameters: dict[str, Any] = {
        "demand": HydParam.Demand,
        "head": HydParam.HydraulicHead,
        "pressure": HydParam.Pressure,
        "quality": quality,
        "flowrate": HydParam.Flow,
        "velocity": HydParam.Velocity,
        "headloss": [(HydParam.HeadLoss, is_pipe), (HydParam.Length, ~is_pipe)],
        "status": [],
        "setting": [
            (HydParam.RoughnessCoeff, types == LinkType.PIPE),
            (HydParam.Pressure, has_pressure_setting),
            (HydParam.Flow, types == LinkType.FCV),
        ],
        "reaction_rate": QualParam.ReactionRate,
    }

    def convert(name: str, frame: pd.DataFrame) -> pd.DataFrame:
        values, parameter = frame.to_numpy()[:periods], parameters.get(name)
        if isinstance(parameter, list):
            values = values.copy()
            if name == "setting" and is_darcy_weisbach:
                # WNTR starts from the binary file's roughness, which is in feet.
                values[:, is_pipe] = model.pipes["roughness"].to_numpy() / (304.8 if flow_units.is_metric else 1000)
            for one, links in parameter:
                values[:, links] = to_si(flow_units, values[:, links], one, darcy_weisbach=is_darcy_weisbach)
        elif parameter is not None:
            values = to_si(flow_units, values, parameter, mass_units)
        columns = frame.columns.rename(None if isinstance(parameter, list) else "name")
        return pd.DataFrame(values, index=frame.index[:periods].rename(None), columns=columns)

    converted = wntr.sim.SimulationResults()
    converted.node = {name: convert(name, frame) for name, frame in results.node.items()}
    converted.link = {name: convert(name, frame) for name, frame in results.link.items()}
    return converted
