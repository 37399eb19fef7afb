"""The command, and its solids as gmsh reads them back."""

import csv
import json
import math
from collections import Counter
from itertools import product

import numpy as np
import pytest
from pytest import approx

import gearcoupling as gc
from gearcoupling.assembly import masses
from gearcoupling.assembly.layout import assembly_of
from gearcoupling.drawings import job, solids, step
from gearcoupling.geometry.forms import teeth_of
from gearcoupling.meshing.session import gmsh_model

from .couplings import COUPLINGS, ODD_NAME, coupling

SMALL = COUPLINGS["small"]
STEEL = 7.85e-6


@pytest.fixture(scope="module")
def folder(tmp_path_factory, command_in):
    folder = tmp_path_factory.mktemp("draw")
    (folder / "case.toml").write_text(SMALL.to_toml(defaults=False), encoding="utf-8")
    outcome = command_in("draw", "case.toml", "-o", "out", "--json", "--strict", cwd=folder, status=3)
    assert outcome.json == json.loads((folder / "out" / "draw.json").read_bytes())
    return folder / "out"


@pytest.fixture(scope="module")
def found(folder):
    return json.loads((folder / "draw.json").read_bytes())


@pytest.fixture
def gmsh():
    with gmsh_model() as module:
        yield module


def load(gmsh, path):
    """The solids of a file, by name."""
    shapes = gmsh.model.occ.importShapes(str(path), highestDimOnly=False)
    gmsh.model.occ.synchronize()
    assert {dimension for dimension, _ in gmsh.model.getEntities(3)} == {3}
    return [(gmsh.model.getEntityName(*shape), shape) for shape in shapes if shape[0] == 3]


def assert_closed(gmsh):
    """Every edge parts two faces, or is the seam of one. Nothing lies about beside the solid."""
    [(_, solid)] = gmsh.model.getEntities(3)
    faces = gmsh.model.getAdjacencies(3, solid)[1]
    assert len(faces) == len(gmsh.model.getEntities(2))
    sides = Counter(tag for face in faces for _, tag in gmsh.model.getBoundary([(2, face)], False, False))
    assert set(sides.values()) == {2}
    assert len(sides) == len(gmsh.model.getEntities(1))


def overlap(gmsh, one, other):
    occ = gmsh.model.occ
    common = occ.intersect([one], [other], removeObject=False, removeTool=False)[0]
    return sum(occ.getMass(*shape) for shape in common if shape[0] == 3)


def test_the_files(folder):
    sheets = {f"{part}.{kind}" for part in ("hub", "sleeve", "assembly") for kind in ("dxf", "pdf", "step")}
    others = {"parts.csv", "drawn.toml", "draw.json", "report.html"}
    assert {path.name for path in folder.glob("[!.]*")} == sheets | others
    report = (folder / "report.html").read_text(encoding="utf-8")
    assert report.count("data:image/png") == 3 and "%<b>%" not in report


def test_the_parts_list_keeps_a_name_as_text(folder, found):
    rows = list(csv.DictReader((folder / "parts.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row["name"] for row in rows][:4] == ["Hub", "Sleeve", "Fitted bolt", "Hexagon nut"]
    bolts = str(gc.load_case(folder / "drawn.toml").bolts.count)
    assert [row["quantity"] for row in rows] == ["2", "2", bolts, bolts, "4", "2", "1"]
    assert {row["coupling"] for row in rows} == {f"'{ODD_NAME}"}


@pytest.mark.parametrize("body", ["hub", "sleeve"])
def test_a_solid_is_closed_and_has_the_inertia_of_the_model(folder, gmsh, body):
    """The model integrates outlines, and OpenCASCADE the faces. They differ in the corners of small holes."""
    [(name, solid)] = load(gmsh, folder / f"{body}.step")
    assert name.endswith(body)
    assert_closed(gmsh)
    model = assembly_of(SMALL, "spherical")
    expected, occ = masses.inertia(model, body), gmsh.model.occ
    x, y, z = np.diag(np.reshape(occ.getMatrixOfInertia(*solid), (3, 3))) * STEEL
    measured = [STEEL * occ.getMass(*solid), z, (x + y) / 2]
    assert measured == approx([expected.mass, expected.polar, expected.diametral], rel=1e-3)
    middle = model.teeth_position if body == "hub" else model.mesh_plane
    assert occ.getCenterOfMass(*solid)[2] - middle == approx(expected.centre, abs=0.01)


@pytest.mark.parametrize("name", ["crowned", "hobbed", "straight"])
def test_the_hub_of_each_form_is_closed_and_has_its_exact_flanks(name, gmsh, tmp_path):
    case = COUPLINGS[name]
    model, teeth = assembly_of(case, name), teeth_of(case.dimensions, name)
    (tmp_path / "hub.step").write_bytes(step.part_file(solids.solid(gmsh, model, "hub"), "hub", ""))
    gmsh.model.add("read back")
    [(_, solid)] = load(gmsh, tmp_path / "hub.step")
    assert_closed(gmsh)
    assert STEEL * gmsh.model.occ.getMass(*solid) == approx(masses.inertia(model, "hub").mass, rel=1e-3)
    size = case.dimensions
    z = 0.41 * size.hub_face_width  # between two of the sections that it was lofted through
    section, turn = teeth.hub_section(z), 2 * math.pi * 5 / size.count
    points = [*section.flank(np.linspace(section.flank_foot, section.flank_top, 6)[1:-1]), section.root(0.3)]
    for x, y in points:
        place = [x * math.cos(turn) + y * math.sin(turn), y * math.cos(turn) - x * math.sin(turn)]
        point = gmsh.model.occ.addPoint(*place, model.teeth_position + z)
        assert distance_to_faces(gmsh, point) < 3e-4 * size.module


def distance_to_faces(gmsh, point):
    occ = gmsh.model.occ
    place = np.array(occ.getBoundingBox(0, point)[:3])
    boxes = {tag: np.array(occ.getBoundingBox(2, tag)) for _, tag in gmsh.model.getEntities(2)}
    near = [
        tag for tag, box in boxes.items() if (box[:3] - 0.01 < place).all() and (place < box[3:] + 0.01).all()
    ]
    return min(occ.getDistance(0, point, 2, tag)[0] for tag in near)


def test_the_assembly_has_named_parts_that_do_not_overlap_aligned_or_tilted(folder, found, gmsh):
    parts, occ = load(gmsh, folder / "assembly.step"), gmsh.model.occ
    assert all(name.startswith(f"Shapes/{ODD_NAME}/") for name, _ in parts)
    named = {name.split("/")[-2]: shape for name, shape in parts}
    counts = Counter(name.split()[0] for name in named)
    assert list(counts) == ["hub", "sleeve", "bolt", "nut", "plug", "seal"]
    assert list(counts.values()) == [part["quantity"] for part in found["parts"][:6]]
    boxes = {name: np.reshape(occ.getBoundingBox(*shape), (2, 3)) for name, shape in named.items()}
    for one, other in product([name for name in named if name.endswith(" 1")], named):
        if other.endswith(" 1") and other >= one:  # that pair has its turn the other way round
            continue
        if (boxes[one][0] < boxes[other][1] - 0.01).all() and (boxes[other][0] < boxes[one][1] - 0.01).all():
            assert overlap(gmsh, named[one], named[other]) < 1e-6, (one, other)

    sizes = {size["key"]: size["value"] for size in found["sizes"]}
    mesh = (0, 0, sizes["layout.gap"] / 2 + sizes["layout.teeth_position"])
    occ.rotate([named["hub 1"]], *mesh, 1, 0.3, 0, math.radians(SMALL.teeth.misalignment))
    for other in ("sleeve 1", "sleeve 2", "hub 2", "plug 1"):
        assert overlap(gmsh, named["hub 1"], named[other]) < 1e-6, other
    occ.rotate([named["hub 1"]], 0, 0, 0, 0, 0, 1, SMALL.teeth.backlash / SMALL.dimensions.pitch_radius)
    assert overlap(gmsh, named["hub 1"], named["sleeve 1"]) > 1  # turned beyond its backlash


@pytest.fixture
def judge(monkeypatch):
    """`draw` without its files."""
    monkeypatch.setattr(job, "_with_files", lambda result, model, progress: result)
    return gc.draw


SOUND = COUPLINGS["thesis"].with_values(
    {"material.yield_strength": 1200, "hub.bore_diameter": 480, "teeth.accuracy_grade": 5}
)


def test_a_proposal_is_no_pass_until_the_case_has_it(judge):
    assert judge(SOUND).verdict == "pass"
    proposed = judge(SOUND.with_values({"bolts": None, "rating": None}))
    assert proposed.strength.passed and proposed.verdict == "not assessed"
    assert proposed.reasons == (
        "The drawn [bolts] is only a proposal: review it in drawn.toml, and draw that file.",
    )
    assert {line["proposed"] for line in proposed.to_dict()["checks"] if line["part"] == "bolts"} == {True}
    adopted = judge(proposed.drawn)
    assert (adopted.verdict, adopted.proposed) == ("pass", ())
    assert [size.value for size in adopted.sizes] == [size.value for size in proposed.sizes]


def test_the_checks_are_those_of_the_drawn_case(folder, found):
    own = gc.check(gc.load_case(folder / "drawn.toml")).to_dict()["checks"]
    drawn = [{key: line[key] for key in own[0]} for line in found["checks"]]
    assert drawn[: len(own)] == own
    assert {line["part"] for line in own} >= {"key", "bolts"}


def test_the_sleeves_waist_is_checked_in_torsion(judge):
    [line, _] = [line for line in judge(SOUND).strength.checks if line.part == "sleeve"]
    assert line.value == approx(16 * 480e6 * 640 / (math.pi * (640**4 - 584**4)))


@pytest.mark.parametrize(
    ("values", "verdict", "reason"),
    [
        ({"material.yield_strength": 500}, "not assessed", "judge them by `run`"),
        ({"material.allowable_pressure": 250}, "fail", "For the teeth (spherical, pressure, nominal)"),
        (
            {"teeth.backlash": 0.05, "thermal": None, "teeth.accuracy_grade": None},
            "not assessed",
            "Pitch errors of the proposed grade 7",
        ),
        ({"layout.barrel_diameter": 375}, "fail", "For the hub (shear in the wall"),
        ({"teeth.misalignment": 0.6, "layout.seal_cord": 5}, "fail", "For the seal"),
        (
            {
                "spline": None,
                "shaft": None,
                "key": {"diameter": 460, "width": 100, "height": 50, "length": 500},
            },
            None,
            "The grooves in the bore leave",
        ),
    ],
)
def test_what_stops_a_pass(judge, values, verdict, reason):
    result = judge(SOUND.with_values(values))
    assert not result.passed and verdict in (None, result.verdict)
    assert [sentence for sentence in result.reasons if reason in sentence]


@pytest.mark.parametrize(("pressure", "verdict"), [(1200, "not assessed"), (1500, "pass")])
def test_a_proposed_grade_passes_only_as_the_same_grade_would_in_the_case(judge, pressure, verdict):
    case = SOUND.with_values({"material.allowable_pressure": pressure, "material.yield_strength": 1500})
    proposed, given = (judge(case.with_values({"teeth.accuracy_grade": grade})) for grade in (None, 7))
    assert proposed.strength.passed and proposed.verdict == given.verdict == verdict


def test_a_tip_at_its_lower_limit_must_leave_enough_of_the_band(judge):
    """c8 takes up to 0.159 mm off a diameter of 38, and Hertz's pressure goes with the root of the band."""
    teeth = {"module": 1, "count": 36, "backlash": 0.12, "accuracy_grade": 3}
    case = coupling(teeth, {"face_width": 10, "sweep_radius": 40, "tip_chamfer": 0}, 10)
    low, high = 1.0, 100.0
    for _ in range(12):  # the most that the nominal teeth can be asked for
        middle = math.sqrt(low * high)
        passes = gc.check(case.with_values({"load.required_safety": middle})).passed
        low, high = (middle, high) if passes else (low, middle)
    most = low * math.sqrt(1 - 0.159 / 2 / case.dimensions.band_height)
    for safety, is_doubted in ((0.995 * most, False), (1.005 * most, True)):
        reasons = judge(case.with_values({"load.required_safety": safety})).reasons
        assert any("hub.tip_chamfer of 0.08" in reason for reason in reasons) == is_doubted


def test_the_sheets_carry_the_verdict(folder, found):
    status = {"fail": "NOT TO BE MADE", "not assessed": "For review"}[found["verdict"]]
    assert all(status in path.read_text(encoding="utf-8") for path in folder.glob("*.dxf"))


def test_what_is_left_out_is_said(judge):
    key = {"diameter": 360, "width": 80, "height": 40, "length": 300}
    result = judge(SOUND.with_values({"hub.forms": ["spherical", "straight"], "key": key}))
    for words in ("the spherical form is drawn", "without [key]", "spacer tube", "the case's grease"):
        assert [warning for warning in result.warnings if words in warning]
    assert judge(gc.example_case(), form="Straight").form == "straight"
    with pytest.raises(gc.InputError, match="no form 'hobbed': choose from spherical"):
        judge(SOUND, form="hobbed")


def test_a_collision_writes_nothing(command, tmp_path):
    bolts = '{count = 18, circle_diameter = 680, thread = "M30", class = "8.8", flange_thickness = 40}'
    assert "sleeve.outer_diameter" in command("draw", "--set", f"bolts={bolts}", status=2).stderr
    assert list(tmp_path.iterdir()) == []
