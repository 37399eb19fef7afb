"""The sheets, read back by ezdxf and PDFium."""

import io
import math
import re
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import cache

import ezdxf
import numpy as np
import pypdfium2
import pytest
from ezdxf import path
from ezdxf.math import Vec3
from pytest import approx

import gearcoupling as gc
from gearcoupling.assembly.layout import assembly_of
from gearcoupling.drawings.dxf import to_dxf
from gearcoupling.drawings.job import sheets_of
from gearcoupling.drawings.parts_list import parts_list
from gearcoupling.drawings.pdf import to_pdf

from .couplings import COUPLINGS, ODD_NAME

PARTS = ("hub", "sleeve", "assembly")
EVERY_SHEET = pytest.mark.parametrize(
    ("name", "part"), [(name, part) for name in COUPLINGS for part in PARTS]
)
MM = 25.4 / 72


@dataclass
class Read:
    dxf: ezdxf.document.Drawing
    pdf: bytes

    @contextmanager
    def page(self):
        with closing(pypdfium2.PdfDocument(self.pdf)) as document:
            yield document[0]

    @property
    def space(self):
        return self.dxf.modelspace()

    @property
    def texts(self):
        return [text.dxf.text for text in self.space.query("TEXT")]

    @property
    def dimensions(self):
        return {label(one): one for one in self.space.query("DIMENSION")}

    @property
    def scale(self):
        """As the title block has it."""
        paper, part = self.after("Scale").split(":")
        return float(paper) / float(part)

    def after(self, words):
        return self.texts[self.texts.index(words) + 1]


def read_back(case):
    model = assembly_of(case, case.hub.forms[0])
    return {
        part: Read(ezdxf.read(io.StringIO(to_dxf(sheet).decode())), to_pdf(sheet))
        for part, sheet in sheets_of(model, parts_list(model), "not assessed").items()
    }


@cache
def sheets(name):
    return read_back(COUPLINGS[name])


def label(dimension):
    [text] = dimension.get_geometry_block().query("MTEXT")
    return text.text


def segments(sheet):
    """(n, 2, 2), of every line, on the paper."""
    entities = [*sheet.space, *(x for one in sheet.space.query("DIMENSION") for x in one.virtual_entities())]
    found = []
    for entity in entities:
        if entity.dxftype() in ("LINE", "LWPOLYLINE", "ARC", "CIRCLE", "SOLID"):
            points = np.array(list(path.make_path(entity).flattening(0.05 / sheet.scale)))[:, :2]
            found.append(np.stack([points[:-1], points[1:]], axis=1))
    return np.concatenate(found) * sheet.scale


def crowding(sheet):
    """The places, in mm, of each printed text that meets another text or a line."""
    with sheet.page() as page:
        boxes = MM * np.array([x.get_bounds() for x in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_TEXT])])
    low, high = boxes[:, :2], boxes[:, 2:]
    assert len(boxes) >= len(sheet.texts) + len(sheet.dimensions)
    meets = ((low[:, None] < high) & (low < high[:, None])).all(axis=2).sum(axis=1) > 1
    start, end = segments(sheet).transpose(1, 0, 2)
    step = np.where(np.abs(end - start) < 1e-9, 1e-9, end - start)
    shares = np.sort([(corner[:, None] - start) / step for corner in (low, high)], axis=0)
    crossed = (np.maximum(shares[0].max(axis=2), 0) < np.minimum(shares[1].min(axis=2), 1)).any(axis=1)
    return low[meets | crossed].round().tolist()


@EVERY_SHEET
def test_the_audit_finds_nothing(name, part):
    auditor = sheets(name)[part].dxf.audit()
    assert (auditor.errors, auditor.fixes) == ([], [])


@EVERY_SHEET
def test_no_text_meets_a_line_or_another_text(name, part):
    assert crowding(sheets(name)[part]) == []


def test_a_line_through_a_text_would_be_seen():
    sheet = read_back(COUPLINGS["small"])["hub"]
    place = next(iter(sheet.dimensions.values())).dxf.text_midpoint
    sheet.space.add_line(place - Vec3(1, 1), place + Vec3(1, 1))
    assert len(crowding(sheet)) == 1


@EVERY_SHEET
def test_every_dimension_measures_what_it_says_between_points_of_the_part(name, part):
    sheet = sheets(name)[part]
    lines = [
        x for x in sheet.space if x.dxf.layer in ("OUTLINE", "CENTRE", "THIN") and x.dxftype() != "SOLID"
    ]
    points = [np.array(list(path.make_path(x).flattening(1e-3 / sheet.scale, 16)))[:, :2] for x in lines]
    start, end = (np.concatenate([one[piece] for one in points]) for piece in (slice(-1), slice(1, None)))
    step = end - start

    def distance(point):
        share = ((point - start) * step).sum(axis=1) / np.maximum((step**2).sum(axis=1), 1e-30)
        return np.linalg.norm(start + share.clip(0, 1)[:, None] * step - point, axis=1).min() * sheet.scale

    assert len(sheet.dimensions) >= 4
    for one in sheet.space.query("DIMENSION"):
        before, after = map(re.escape, one.dxf.text.split("<>"))
        said = float(re.fullmatch(rf"{before}([\d.]+){after}", label(one))[1])
        assert said == approx(one.get_measurement() * one.override()["dimlfac"], abs=5.001e-4), label(one)
        ends = (
            ["defpoint4"]
            if one.dimtype == 4
            else ["defpoint2", "defpoint3"][: 2 - one.override().get("dimse2", 0)]
        )
        for key in ends:
            assert distance(np.array(one.dxf.get(key))[:2]) < 0.02, label(one)


@EVERY_SHEET
def test_the_sheet_is_of_a_standard_size_and_scale_and_keeps_to_its_frame(name, part):
    sheet = sheets(name)[part]
    width, height = {"A2": (594, 420), "A1": (841, 594)}[paper(sheet)]
    with sheet.page() as page:
        assert MM * np.array(page.get_size()) == approx([width, height], abs=0.01)
    assert sheet.scale in (10, 5, 2, 1, 0.5, 0.2, 0.1)
    ends = segments(sheet).reshape(-1, 2)
    outside = ((ends < [19.99, 9.99]) | (ends > [width - 9.99, height - 9.99])).any(axis=1)
    assert outside.sum() == 4  # the centring marks
    assert len(sheet.space.query("HATCH[solid_fill==0]")) >= 2


def paper(sheet):
    [name] = [text for text in sheet.texts if re.fullmatch(r"A\d", text)]
    return name


@pytest.mark.parametrize("name", COUPLINGS)
@pytest.mark.parametrize("part", ["hub", "sleeve"])
def test_no_diameter_is_given_twice(name, part):
    labels = [label(one) for one in sheets(name)[part].space.query("DIMENSION")]
    diameters = [found[1] for text in labels if (found := re.match(r"Ø([\d.]+)", text))]
    assert len(set(diameters)) == len(diameters) >= 3


def test_the_thesis_gets_its_own_sizes_and_they_are_not_marked_as_proposals():
    hub, sleeve, assembly = sheets("thesis").values()
    assert {"Ø580 c8", "Ø340 H11", "90", "R345.45", "R3.8"} <= set(hub.dimensions)
    assert {"Ø580 H8 roots", "Ø544 H11 tips", "Ø660", "Ø705", "Ø770", "18× Ø32 H7", "40", "120"} <= set(
        sleeve.dimensions
    )
    assert hub.after("Designation") == "DIN 5480 N 360×10×34×9H"
    assert sleeve.after("Ø580 H8") == "+0.11/0"
    assert assembly.after("Tightening torque of the nuts").startswith("122.5 N·m,")
    assert [text for text in hub.dimensions if text.startswith("Ø524")] == ["Ø524 h9*"]


def test_the_main_views_are_full_size_and_have_every_tooth_and_hole():
    hub, sleeve, _ = sheets("120 teeth").values()
    outline = np.array(max(hub.space.query("LWPOLYLINE"), key=len).get_points("xy"))
    radii = np.linalg.norm(outline - outline.mean(axis=0), axis=1)
    assert (radii.min(), radii.max()) == approx((240 - 1.15 * 4, 244))
    assert ((radii > 240) & (np.roll(radii, 1) <= 240)).sum() == 120
    count, size = next(found for x in sleeve.dimensions if (found := re.match(r"(\d+)× Ø(\d+)", x))).groups()
    assert sum(x.dxf.radius == approx(int(size) / 2) for x in sleeve.space.query("CIRCLE")) == int(count)


def test_the_inspection_sizes_are_those_of_the_thickest_teeth():
    """W = m·cos α·(π·(k − ½) + z·inv α), less the hub's half of the backlash along the normal."""
    hub, sleeve, _ = sheets("thesis").values()
    angle = math.radians(20)
    span = math.cos(angle) * (10 * (math.pi * 6.5 + 56 * (math.tan(angle) - angle)) - 0.125)
    least, most = map(float, hub.after("Span over 7 teeth").split(" to "))
    assert most == approx(span, abs=5e-4)
    assert most - least == approx(3 * 0.019 * math.cos(angle), abs=1e-3)  # f_p is 19 µm in grade 7
    sizes = gc.hertz(COUPLINGS["thesis"]).to_dict()["inspection"]
    tightest = sleeve.after(f"Between pins of Ø{sizes['sleeve_pin_diameter']:g}").split(" to ")[0]
    assert float(tightest) == approx(sizes["between_pins"], abs=5e-4)


def test_the_crown_is_the_sagitta_of_its_radius():
    """600 mm over a face of 20, along the normal; round the datum circle that is r/r_b times as much."""
    [crown] = [text for text in sheets("crowned")["hub"].dimensions if text.startswith("(0.0")]
    expected = (600 - math.sqrt(600**2 - 10**2)) * 32.7 / (31.5 * math.cos(math.radians(20)))
    assert float(crown.strip("()")) == approx(expected, abs=5e-4)


def test_each_kind_of_bore_can_be_made_from_its_sheet():
    assert {"Ø30 H7", "8 JS9", "33.3 +0.2/0"} <= set(sheets("crowned")["hub"].dimensions)
    assert {"Ø32 H7", "Ø38 H10", "8× 6 H9*"} <= set(sheets("straight")["hub"].dimensions)
    # H7 is +0.030 and IT6 is 0.019, so the shaft starts at 0.040 + 0.030.
    assert "Shrink fit, on a shaft of Ø65 +0.089/+0.07*." in sheets("hobbed")["hub"].texts


@pytest.mark.parametrize("part", PARTS)
def test_a_name_stays_text(part):
    sheet = sheets("small")[part]
    codes = {"%%%": "%", "^ ": "^", r"\U+005C": "\\"}  # AutoCAD's, read from left to right as it does
    written = sheet.after("Coupling")
    assert re.sub(r"%%.|%<|\^.|\\U\+....", lambda code: codes[code[0]], written) == ODD_NAME
    with sheet.page() as page:
        assert ODD_NAME in page.get_textpage().get_text_range()


def test_the_longest_name_keeps_to_the_title_block():
    for sheet in read_back(COUPLINGS["thesis"].with_values({"name": "W" * 99 + "\n" + "W" * 100})).values():
        assert crowding(sheet) == []
        assert "".join(text for text in sheet.texts if "WW" in text) == "W" * 99 + r"\n" + "W" * 100
