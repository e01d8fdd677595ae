import _thread
import pickle
import threading
import warnings

import pytest
from conftest import CASES, PIPE, grid

import loopflow


def test_bad_input_raises_with_the_file_the_line_and_the_cause(tmp_path):
    path = tmp_path / "bad.inp"
    path.write_text(PIPE.replace("P R J 1000", "P R K 1000") + "[PUMPS]\n U R J HEAD none\n")
    with pytest.raises(loopflow.InputError) as caught:
        loopflow.Model(path)
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.file, error.line, error.code) == (str(path), 7, 203)
        assert "'K'" in error.cause and str(error).startswith(f"{path}:7: ") and "1 more" in str(error)
        assert [problem.line for problem in error.problems] == [7, 11]
    assert loopflow.check(path).line.tolist()[:2] == [7, 11]
    with pytest.raises(FileNotFoundError):
        loopflow.Model(tmp_path / "absent.inp")
    path.write_bytes(bytes(range(256)) * 9)
    with pytest.raises(loopflow.InputError):
        loopflow.Model(path)


@pytest.mark.parametrize(
    "call", ["run()", "solve()", "steps().__next__()", "fire_flow()", "loops()", "certify()", "page()"]
)
def test_a_model_that_cannot_run_opens_and_says_where_its_fault_is(call):
    model = loopflow.Model.from_text(PIPE + "[JUNCTIONS]\n Alone 0 5", "m.inp")
    with pytest.raises(loopflow.InputError, match=r"^m\.inp:11: .*Alone"):
        eval(f"model.{call}")
    assert model.check().line.tolist() == [11]
    model.remove_nodes("Alone")
    assert model.solve().balanced


def test_remarks_are_python_warnings_at_the_callers_line_and_are_on_the_results():
    with pytest.warns(loopflow.InputWarning, match="<text>:10: unknown section") as caught:
        model = loopflow.Model.from_text(PIPE + "[SCENERY]\n trees")
    assert caught[0].filename == __file__ and model.warnings[0].line == 10
    model.junctions["elevation"] = 49
    for compute in (model.run, model.solve, lambda: next(model.steps())):
        with pytest.warns(loopflow.HydraulicWarning, match="Negative pressures") as caught:
            results = compute()
        assert caught[0].filename == __file__ and "Negative pressures" in results.warnings[0]


def test_corrections_and_habits_are_told():
    model = loopflow.Model.from_text(PIPE + "[EMITTERS]\n J 1")
    model.junctions.loc["J", ["elevation", "base_demand"]] = [60, 0]
    for compute in (model.run, model.solve):
        with pytest.warns(loopflow.HabitWarning, match="mitter"):
            assert compute().corrections == []
    model.solver.corrected = True
    for compute in (model.run, model.solve):
        with pytest.warns(loopflow.CorrectionWarning):
            correction = compute().corrections[0]
        assert (correction.kind, correction.element) == ("emitter_backflow", "J")


def test_a_reporting_time_between_steps_is_told(pipe):
    pipe.times.duration, pipe.times.report_start = 7200, 3600
    assert pipe.run().warnings == []
    pipe.times.report_start = 900
    with pytest.warns(loopflow.HydraulicWarning, match="No step falls on the reporting time 0:15:00"):
        assert len(pipe.run().warnings) == 1


def test_a_run_that_halts_is_marked(town):
    model = loopflow.Model(CASES / "convergence" / "unbalanced-stop.inp", rescue=False)
    with pytest.warns(loopflow.HydraulicWarning, match="unbalanced"):
        assert not model.run().complete and not model.solve().balanced
    town.solver.method, town.solver.max_trials = "hardy-cross", 3
    with pytest.warns(loopflow.HydraulicWarning):
        assert any("--max-trials" in warning for warning in town.run().warnings)


def test_equations_without_a_solution_raise():
    model = loopflow.Model.from_text(PIPE + "[JUNCTIONS]\n A 0 1\n B 0 1\n[PIPES]\n Q A B 10 100 100", rescue=False)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        with pytest.raises(loopflow.SolveError, match="cannot solve") as caught:
            model.run()
        assert not pickle.loads(pickle.dumps(caught.value)).results.complete
        with pytest.raises(loopflow.SolveError, match="at 0 s"):
            model.solve()


@pytest.mark.parametrize(
    "use",
    [
        "model.run()",
        "model.solve()",
        "pipes.length",
        'pipes["length"] = 1',
        "len(pipes)",
        "model.times.duration",
        "model.copy()",
    ],
)
def test_a_closed_model_raises(town, use):
    with town as model:
        pipes = model.pipes
        model.solve()
    with pytest.raises(loopflow.UsageError, match="closed"):
        exec(use, {"model": model, "pipes": pipes})
    model.close()


def endless():
    model = grid(30, hours=500_000)
    model.times.report_start = model.times.duration
    return model


LONG_CALLS = {
    "run": lambda model, progress: model.run("head", progress=progress),
    "criticality": lambda model, progress: model.criticality(duration=10**9, progress=progress),
}


@pytest.mark.parametrize("name", LONG_CALLS)
def test_a_long_call_lets_python_run_keeps_other_threads_out_and_stops_on_ctrl_c(name):
    model, refusals = endless(), []

    def intrude():
        for misuse in (model.solve, model.close, lambda: model.remove_links("F1")):
            with pytest.raises(loopflow.UsageError) as caught:
                misuse()
            refusals.append(str(caught.value))

    def progress(done, total):
        assert 0 <= done < total
        if not refusals:
            other = threading.Thread(target=intrude)
            other.start()
            other.join()
            intrude()
            threading.Timer(0.01, _thread.interrupt_main).start()

    with pytest.raises(KeyboardInterrupt):
        LONG_CALLS[name](model, progress)
    assert ["another thread" in text for text in refusals] == [True] * 3 + [False] * 3
    model._project.wait_until_idle()
    model.times.duration = 3600
    assert model.run().complete


def test_a_variant_keeps_other_threads_out_and_copies_run_side_by_side(town):
    outcomes = []

    def solve(model):
        try:
            outcomes.append(model.run().node["head"].to_numpy().sum())
        except loopflow.UsageError:
            outcomes.append(None)

    with town.variant():
        threads = [threading.Thread(target=solve, args=(model,)) for model in (town, town.copy(), town.copy())]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
    assert outcomes.count(None) == 1 and outcomes.count(town.run().node["head"].to_numpy().sum()) == 2


def test_progress_ends_at_the_total(town, capsys):
    seen = []
    town.fire_flow(progress=lambda *done: seen.append(done))
    town.run(progress=lambda *done: seen.append(done))
    assert seen[-1] == (town.times.duration,) * 2 and (23, 23) in seen
    bar = loopflow._waiting.progress_function(True)
    bar(1, 4)
    bar(4, 4)
    assert [part.split()[-3] for part in capsys.readouterr().err.split("\r")[1:]] == ["25%", "100%"]
