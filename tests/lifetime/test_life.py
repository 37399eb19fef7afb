"""`life` as a whole: its command, its files, and each condition of its verdict."""

import json
from dataclasses import replace

import numpy as np
import pytest

import gearcoupling as gc
from gearcoupling.analytic.fatigue import pulsating_stress
from gearcoupling.lifetime.job import turning_of
from gearcoupling.lifetime.solving import LifePlan, solve_life
from gearcoupling.lifetime.spectrum import spectrum_of
from gearcoupling.lifetime.summing import life_record
from gearcoupling.postprocess.viewer.colours import lookup_table
from gearcoupling.postprocess.viewer.model import worn_ring
from gearcoupling.runtime.progress import silent
from gearcoupling.whole_ring.solving import RingPlan, solve_rings

ALIGNED = {"teeth.misalignment": 0, "hub.forms": "straight", "material.case_depth": None}
ALIGNED |= {"material.treatment": "through-hardened", "sleeve.support": "held"}


def plan_of(case):
    spectrum = spectrum_of(case)
    return LifePlan(case, case.hub.forms[0], spectrum, turning_of(case, spectrum))


@pytest.fixture(scope="module")
def solved(small):
    return solve_life(plan_of(small), silent)


@pytest.fixture(scope="module")
def judged(small, solved):
    """The same solves, judged for a case that differs only in what is asked of them."""
    return lambda values, **parts: life_record(
        replace(solved, plan=plan_of(small.with_values(values)), **parts)
    )


@pytest.fixture(scope="module")
def saved(small, tmp_path_factory, command_in):
    folder = tmp_path_factory.mktemp("life")
    (folder / "case.toml").write_text(small.to_toml(defaults=False), "utf-8")
    options = ("--set", "sleeve.support=held", "--units", "inch", "--strict")
    return folder / "results", command_in("life", "case.toml", *options, cwd=folder)


def assert_objects(record, verdict, words):
    assert (record.verdict, record.passed) == (verdict, False)
    assert any(words in reason for reason in record.reasons), record.reasons


def test_a_sound_coupling_passes_with_the_worst_of_its_states(judged):
    record = judged({})
    assert record.passed and [rims.kept_round for rims in record.rims] == [False, True]
    for body in ("hub", "sleeve"):
        every = [state[body] for rims in record.rims for state in (rims.safety_new, rims.safety_worn)]
        found = getattr(record.fatigue, body)
        assert found.safety == min(every) == pytest.approx(found.limit / found.equivalent_stress)
    assert record.wear.hours_to_limit == min(rims.hours_to_limit for rims in record.rims)
    assert record.wear.allowed_coefficient * 10_000 == pytest.approx(
        2e-12 * record.wear.hours_to_limit, abs=0
    )


def test_new_teeth_are_rated_no_lower_than_the_cycle_that_the_ring_reports(small, solved):
    """Of its 1.8·10⁸ turns. The ring picks its point by another rule, so ours may be a little worse."""
    (ring,) = solve_rings(RingPlan(small, [0.5]), silent)
    for state in (state for state in solved.states if not state.worn):
        for body, rated in state.roots.items():
            cycle = getattr(ring.record.kept_round if state.kept_round else ring.record, f"root_cycle_{body}")
            limit = rated.record.strength.endurance_limit * 0.85 ** (np.log(60) / np.log(1e10 / 3e6))
            by_ring = limit / pulsating_stress(cycle.amplitude, cycle.mean, 0.3)
            assert 0.93 < rated.record.safety / by_ring < 1.01


def test_a_root_fails_if_it_does_when_free_and_is_not_assessed_if_only_when_kept_round(judged):
    free, kept = (min(*x.safety_new.values(), *x.safety_worn.values()) for x in judged({}).rims)
    assert_objects(judged({"fatigue.required_safety": 1.01 * free}), "fail", "in fatigue has a safety of")
    assert_objects(judged({"fatigue.required_safety": 1.01 * kept}), "not assessed", "If a flange keeps")
    assert_objects(judged({"fatigue.required_safety": 0.9 * kept}), "not assessed", "this mesh may read low")


@pytest.mark.parametrize(
    ("values", "verdict", "words"),
    [
        ({"wear.allowable": 0.01}, "fail", "wear to the allowable 0.01 mm in"),
        ({"wear.allowable": None}, "not assessed", "give wear.allowable"),
        ({"wear": None}, "not assessed", "give wear.coefficient"),
        ({"material.case_depth": 0.01}, "not assessed", "goes through the hub's case"),
        ({"load.speed": 2750}, "fail", "slide at 0.121 m/s"),
        ({"load.required_safety": 30}, "fail", "Under running, the pressure has a safety"),
        ({"load.required_root_safety": 30, "fatigue.required_safety": 1}, "fail", "the worn hub's root has"),
        ({"material.root_roughness": 0.1}, "not assessed", "root is not rated"),
    ],
)
def test_each_condition_objects(judged, values, verdict, words):
    assert_objects(judged(values), verdict, words)


def test_a_peak_may_slide_faster_and_needs_no_hours(small, judged):
    assert judged({"load.speed": 2750, "load.peak": True}).passed
    loads = [*small.given["load"], {"name": "other", "torque": 2500}]
    assert_objects(judged({"load": loads}), "not assessed", "other has no hours")
    assert judged({"load": loads, "load.other.peak": True}).passed


def test_without_a_coefficient_there_is_no_depth_but_the_coefficient_that_the_life_allows(solved, judged):
    wear = {key: replace(found, end=None) for key, found in solved.wear.items()}
    found, known = judged({"wear.coefficient": None}, wear=wear).wear, judged({}).wear
    assert (found.volume, found.depth, found.hours_to_limit) == (None, None, None)
    assert found.allowed_coefficient == known.allowed_coefficient
    assert_objects(judged({"wear.allowable": None}, wear=wear), "fail", "wear away")


def test_the_core_fails_only_where_that_is_sure(solved, judged):
    def core(aligned):
        return {"hub": replace(solved.core["hub"], safety=0.9, aligned_stress=aligned)}

    assert_objects(judged({}, core=core(1000)), "fail", "core, under its case, has a safety of 0.90")
    assert_objects(judged({}, core=core(800)), "not assessed", "where the tilt gathers")
    assert_objects(
        judged({"material.case_depth": None}, core=core(1000)), "not assessed", "give material.case"
    )


def test_a_coarse_mesh_or_a_peak_at_the_edge_of_the_band_leaves_a_doubt(small, solved, judged):
    core = {"hub": replace(solved.core["hub"], safety=1.01)}
    assert_objects(judged({}, core=core), "not assessed", "its case, meets its safety by less than this mesh")
    # The hub's flank reaches up to the sleeve's fillet.
    top = (small.dimensions.sleeve.flank_foot - 0.01 - 48) / 4
    near = {"hub.tip_chamfer": 0, "hub.addendum": top, "sleeve.root_radius": small.sleeve.root_radius}
    for along, is_doubted in ((0.0, True), (0.5, False)):
        states = [
            replace(x, roots={"sleeve": replace(x.roots["sleeve"], along=along)}) for x in solved.states
        ]
        assert any("end of the fillet" in x for x in judged(near, states=states).reasons) == is_doubted


def test_aligned_teeth_need_their_starts_and_a_margin_for_uneven_sharing(small):
    case = small.with_values(ALIGNED | {"load.starts": None, "material.root_limit": 60})
    solved = solve_life(plan_of(case), silent)
    found = life_record(solved)
    least = min(found.fatigue.hub.safety, found.fatigue.sleeve.safety)
    assert (found.wear.volume, found.wear.depth, found.core.hub) == (0, 0, None)

    def asking(safety, **values):
        return life_record(
            replace(solved, plan=plan_of(case.with_values({"fatigue.required_safety": safety} | values)))
        )

    # One start may reach 2.5 times the limit, and starts without end 0.85 times. Only 0.7 of the teeth
    # count as engaged, and this mesh may read a root 1.3 times too low.
    endless = least * 0.85 / 2.5 * 0.7
    assert asking(0.99 * endless / 1.3).passed
    assert_objects(asking(1.01 * endless / 1.3), "not assessed", "this mesh may read low")
    assert_objects(asking(1.01 * endless), "not assessed", "starts of running are not given")
    assert_objects(asking(0.72 * least, **{"load.starts": 1}), "not assessed", "engaged_fraction")
    assert asking(0.72 * least, **{"load.starts": 1, "teeth.engaged_fraction": 1}).passed


def test_a_load_that_does_less_harm_still_needs_its_own_margin_for_uneven_sharing(solved, judged):
    """A tilt loads the teeth unevenly already. Aligned ones carry 1/0.7 times more than perfect ones do."""
    running = {"name": "running", "torque": 2500, "speed": 300, "hours": 10_000, "starts": 1000}
    loads = [running, {"name": "aligned", "torque": 2500, "misalignment": 0, "peak": True, "starts": 1}]

    def with_aligned(state, safety):
        even = [replace(x, engaged_fraction=1.0) for x in state.extremes[2500, 0.5]]
        roots = {body: replace(x, alone=x.alone | {"aligned": safety}) for body, x in state.roots.items()}
        return replace(state, roots=roots, extremes=state.extremes | {(2500, 0): even})

    for safety, is_doubted in ((0.99 / 0.7, True), (1.01 / 0.7, False)):
        record = judged({"load": loads}, states=[with_aligned(state, safety) for state in solved.states])
        assert any("engaged_fraction" in reason for reason in record.reasons) == is_doubted


def test_worn_roots_need_a_margin_on_yield_for_a_coarse_mesh(solved, judged):
    stress = max(x.root_stress_hub for s in solved.states if s.worn for x in s.extremes[2500, 0.5])
    record = judged({"load.required_root_safety": 900 / stress / 1.05, "fatigue.required_safety": 1})
    assert any("worn hub's root meets its safety by less than this mesh" in x for x in record.reasons)


def test_a_history_of_one_torque_needs_the_safety_of_a_load_with_that_torque(small, tmp_path):
    case = small.with_values(ALIGNED | {"load.required_safety": 30})
    (tmp_path / "steady.csv").write_text("time,torque\n0,2500\n60,2500\n", "utf-8")
    by_load, by_history = (gc.life(case, history=file) for file in (None, tmp_path / "steady.csv"))
    assert by_history.verdict == by_load.verdict == "fail"
    assert by_history.reasons[0].partition(", ")[2] == by_load.reasons[0].partition(", ")[2]


def test_a_shrink_fit_raises_the_hubs_mean_stress_and_a_proud_tooth_is_the_place(small):
    fit = {"diameter": 50, "hub_diameter": 80, "length": 60, "interference": 0.05}
    errors = 0.002 * np.eye(24)[7]
    plain, shrunk = (
        gc.life(small.with_values(ALIGNED | more), pitch_errors=errors).record().fatigue
        for more in ({}, {"shrink_fit": fit})
    )
    assert plain.hub.place.tooth == plain.sleeve.place.tooth == 7
    assert shrunk.sleeve == plain.sleeve and shrunk.hub.safety < plain.hub.safety
    hoop = 206_000 * 0.025 * 25 / 43.4**2
    assert 0.5 * hoop < shrunk.hub.cycles[0].mean - plain.hub.cycles[0].mean < 3 * hoop


def test_the_command_prints_saves_and_reports(saved):
    folder, outcome = saved
    assert "The teeth last the 10000 hours" in outcome.stdout and "psi" in outcome.stdout
    page = (folder / "report.html").read_text("utf-8")
    assert page.index("The teeth last") < page.index("<figure>") and page.count("<figure>") == 6
    assert "Small &lt;coupling&gt;" in page and "MPa" not in page + outcome.stdout

    document = json.loads((folder / "life.json").read_text("ascii"))
    (found,) = document["results"]
    assert {"equivalent_stress", "limit", "damage", "safety"} <= set(found["fatigue"]["sleeve"])
    assert {"volume", "depth", "hours_to_limit"} <= set(found["wear"])
    assert found["loads"][0]["sliding_speed"] == pytest.approx(10 * np.pi * 0.048 * np.radians(0.5))
    assert gc.load_life(folder).to_dict() == document


def test_the_saved_fields_hold_the_reported_wear_and_damage(saved):
    result = gc.load_life(saved[0])
    record = result.record()
    for body in ("hub", "sleeve"):
        surface, root = result.to_pyvista(body=body), getattr(record.fatigue, body)
        assert surface["wear_depth"].max() == pytest.approx(record.wear.depth, rel=0.02)
        assert np.nanmax(surface["damage"]) == pytest.approx(root.damage, abs=0)
        assert np.nanmax(surface["fatigue_usage"]) == pytest.approx(1 / root.safety)


def test_the_viewer_shows_wear_and_damage(saved, tmp_path):
    """Worn flanks are coloured up to the top of the scale, and so is the worst fillet."""
    model = worn_ring({body: gc.load_life(saved[0]).to_pyvista(body=body) for body in ("hub", "sleeve")}, 1.0)
    record = gc.load_life(saved[0]).record()
    assert model.fields == ["wear", "damage", "fatigue_usage"]
    most = max(record.fatigue.hub.damage, record.fatigue.sleeve.damage)
    assert lookup_table(model, "damage")[1][-1] == np.ceil(np.log10(most))
    assert 1 <= lookup_table(model, "wear")[1][-1] / (1000 * record.wear.depth) < 1.3
    gc.view(saved[0], field="damage", screenshot=tmp_path / "damage.png")
    assert (tmp_path / "damage.png").stat().st_size > 10_000
