"""`sweep`: its results, its files, and resuming."""

import csv
import io
import json
import shutil
from pathlib import Path

import pytest
from matplotlib.text import Text

import gearcoupling as gc
from gearcoupling.batch import cache
from gearcoupling.batch.jobs import RUN
from gearcoupling.batch.outcome import Outcome, as_sent, solve_cases
from gearcoupling.batch.tasks import gathered, problems_of
from gearcoupling.tooth_pair import model

CASE = gc.example_case().with_values({"hub.forms": "spherical", "mesh.size": 5, "mesh.order": 1})
NAME = r"=1+1 $\frac$ <b>"


@pytest.fixture(scope="module")
def swept(command_in, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sweep")
    (folder / "cases.csv").write_text("hub.sweep_radius;teeth.backlash\n250;0,2\n10;0,2\n0,5 m;\n")
    settings = ["--set=hub.forms=spherical", f"--set=name={NAME}", f"--set=load.0.name={NAME}"]
    options = ["--table", "cases.csv", "--vary", "teeth.friction=0:0.2:2", "--size", 5, "--order", 1]
    return command_in("sweep", *settings, *options, "--json", "-o", "out", cwd=folder), folder / "out"


def test_a_failed_case_is_recorded_and_the_rest_go_on(swept):
    outcome, folder = swept
    runs = outcome.json["runs"]
    assert [run["status"] for run in runs] == ["ok", "ok", "failed", "failed", "ok", "ok"]
    assert "sweep radius is too small" in runs[2]["error"]
    assert runs[5]["parameters"] == {"hub.sweep_radius": 500, "teeth.backlash": 0.25, "teeth.friction": 0.2}
    assert json.loads((folder / "sweep.json").read_text()) == outcome.json
    assert "4 of 4 cases done" in outcome.stderr and "case 3 failed" in outcome.stderr


def test_each_case_is_what_run_gives(swept):
    run = swept[0].json["runs"][1]
    for found, alone in zip(run["results"], gc.run(CASE.with_values(run["parameters"])).results, strict=True):
        assert found["fem"]["pressure_line"] == pytest.approx(alone.fem.pressure_line, rel=1e-6)
        assert found["fem"]["twist"] == pytest.approx(alone.fem.twist, rel=1e-6)


def test_the_table_is_tidy_and_holds_no_formula(swept):
    with (swept[1] / "sweep.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["case"] for row in rows] == list("1122345566")
    assert rows[0]["load"] == f"'{NAME}"
    assert float(rows[0]["fem.twist"]) == swept[0].json["runs"][0]["results"][0]["fem"]["twist"]
    assert rows[4]["error"] and not rows[4]["fem.twist"]
    assert (swept[1] / "sweep.png").read_bytes().startswith(b"\x89PNG")


def test_resuming_serves_only_the_same_case_from_the_same_source(tmp_path, monkeypatch):
    def resumed(case, widths):
        result = gc.sweep(case, {"hub.face_width": widths}, cache=tmp_path, workers=1)
        return [run.resumed for run in result.runs], result

    _, first = resumed(CASE, [80, 85])
    flags, second = resumed(CASE, [80, 85, 90])
    assert flags == [True, True, False]
    assert second.runs[0].results == first.runs[0].results

    store, solved = cache.Cache(tmp_path, RUN), CASE.with_values({"hub.face_width": 80})
    assert store.get(solved)
    assert not store.get(solved.with_values({"material.poisson_ratio": 0.29}))
    with monkeypatch.context() as patch:
        patch.setattr(cache, "fingerprint", lambda: "another")
        assert not cache.Cache(tmp_path, RUN).get(solved)
    for file in (tmp_path / cache.FOLDER).iterdir():
        file.write_text(file.read_text()[:100])
    assert not store.get(solved)


def test_the_fingerprint_follows_the_source(tmp_path, monkeypatch):
    import gearcoupling.solve as stage

    copy = shutil.copytree(
        stage.__path__[0], tmp_path / "solve", ignore=shutil.ignore_patterns("__pycache__")
    )
    before = cache.fingerprint()
    monkeypatch.setattr(stage, "__path__", [str(copy)])
    assert cache.fingerprint() == before
    (copy / "coulomb.py").write_text("changed = True\n")
    assert cache.fingerprint() != before


def test_loads_and_frictions_share_their_factorisations(monkeypatch):
    changes = [{}, {"teeth.friction": 0.2}, {"load.torque": 6e5}, {"hub.face_width": 80}]
    cases = [CASE.with_values(change) for change in changes]
    shared, alone = gathered(RUN, {case: problems_of(case) for case in cases})
    assert (shared.cases, alone.cases) == (tuple(cases[:3]), (cases[3],))
    calls, condense = [], model.condense
    monkeypatch.setattr(model, "condense", lambda *given: calls.append(1) or condense(*given))
    solve_cases(RUN, [as_sent(case) for case in shared.cases], "")
    assert len(calls) == 2  # the hub and the sleeve


def test_a_case_that_fails_in_the_solver_takes_no_other_along():
    cases = [CASE, CASE.with_values({"mesh.size": 0.001}), CASE.with_values({"teeth.friction": 0})]
    outcomes = [Outcome.from_json(text) for text in solve_cases(RUN, [as_sent(case) for case in cases], "")]
    assert [len(outcome.results) for outcome in outcomes] == [2, 0, 2]
    assert "GB" in outcomes[1].error


@pytest.mark.parametrize(
    "rows",
    [
        [{"teeth.friction": friction} for friction in (0.2, 0, 0.1)],
        [{"name": NAME, "teeth.friction": 0.1}, {"material.treatment": "through-hardened"}],
    ],
    ids=["curves", "side by side"],
)
def test_the_plot_shows_the_results_and_names_as_they_are(rows):
    result = gc.sweep(CASE.with_values({"name": NAME, "load.0.name": NAME}), table=rows)
    figure = result.figures()["sweep"]
    figure.savefig(io.BytesIO())  # mathtext would raise here
    assert {NAME, f"spherical, {NAME}"} <= {text.get_text() for text in figure.findobj(Text)}
    drawn = figure.axes[0].lines[0].get_ydata()
    assert sorted(drawn) == sorted(run.results[0].fem.pressure_line for run in result.runs)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--vary", "hub.face_widht=70,80"], "did you mean face_width"),
        (["--vary", "hub.face_width"], "KEY=VALUES"),
        (["--vary", "hub.face_width=70:90:200", "--vary", "teeth.friction=0:1:200"], "40,000 cases"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(command, tmp_path, options, message):
    assert message in command("sweep", *options, status=2).stderr
    assert not list(tmp_path.iterdir())


def test_a_case_that_was_not_solved_stops_a_pass(swept):
    found = swept[0].json
    assert (found["runs"][2]["verdict"], found["passed"]) == ("not assessed", False)
    assert any(reason.startswith("In case 3, it was not solved") for reason in found["reasons"])
    assert gc.load_sweep(swept[1]).to_dict() == found


@pytest.mark.parametrize("job", ["run", "ring"])
def test_a_sweep_of_the_tilt_shows_its_effect(command, tmp_path, job):
    settings = ["--set=hub.forms=spherical", "--set=load=[{torque=480e3}]", "--set=sleeve.support=held"]
    options = ["--job", job, "--vary", "teeth.misalignment=0,0.3,0.75", "--size", 4, "--order", 1, "--strict"]
    rows = command("sweep", *settings, *options, "--workers", 1, status=3).stdout.splitlines()
    assert [row.split()[-1] for row in rows if "spherical, load" in row] == ["pass", "pass", "FAIL"]
    result = gc.load_sweep(tmp_path / "results")
    rings = [run.results[0] if job == "ring" else run.results[0].tilted for run in result.runs]
    assert (result.job, rings[1].angle) == (job, 0.3)
    assert 1 > rings[1].engaged_fraction > rings[2].engaged_fraction
    assert rings[0].engaged_fraction == pytest.approx(1) if job == "ring" else rings[0] is None


@pytest.mark.parametrize("job", ["run", "ring"])
def test_no_row_passes_while_a_load_has_a_tilt_that_was_not_solved(job):
    light = CASE.with_values({"load": [{"torque": 1e5}], "sleeve.support": "held", "mesh.size": 4})
    result = gc.sweep(light, {"load.misalignment": [0, 1]}, job=job, workers=1)
    assert [row["verdict"] for row in result.to_records()] == ["pass", "not assessed"]
    assert len(result.reasons) == 1 and "own tilt of 1°" in result.reasons[0]


def test_the_table_has_the_columns_of_every_case():
    shaft = {"shaft.diameter": 360, "shaft.yield_strength": 800}
    weld = {"weld.outer_diameter": 660, "weld.inner_diameter": 600, "weld.yield_strength": 345}
    first, second = gc.sweep(CASE, table=[shaft, weld], job="check").to_records()
    assert first["margins.shaft"] and second["margins.weld"]


def test_a_tilted_case_of_the_first_release_does_not_pass(tmp_path):
    saved = json.loads((Path(__file__).parents[1] / "data/release-ef2f65c/sweep/sweep.json").read_text())
    del saved["runs"][2:]
    for run, tilt in zip(saved["runs"], (0.0, 0.5), strict=True):
        run["parameters"] = {"teeth.misalignment": tilt}
        run["results"] = [record | {"passed": True} for record in run["results"]]
    (tmp_path / "sweep.json").write_text(json.dumps(saved))
    assert [run.verdict for run in gc.load_sweep(tmp_path).runs] == ["pass", "not assessed"]
