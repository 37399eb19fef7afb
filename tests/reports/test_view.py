"""`view`: its pictures, its refusals, and the real window under Xvfb."""

import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager

import numpy as np
import pytest
import pyvista
from PIL import Image, ImageGrab

import gearcoupling as gc
from gearcoupling.main_job.findings import fields_of
from gearcoupling.postprocess.viewer import colours
from gearcoupling.postprocess.viewer.model import tooth_pair, whole_ring
from gearcoupling.postprocess.viewer.skin import skin
from gearcoupling.postprocess.viewer.view import FIELDS, View

NO_DISPLAY = {"DISPLAY": "", "WAYLAND_DISPLAY": ""}
PATIENCE = 60  # seconds, for a software renderer on a busy machine


def coloured(image):
    """The share of the picture, above its colour bar, that is neither white nor grey."""
    return (np.ptp(np.asarray(image.convert("RGB"))[:680], axis=2) > 60).mean()


@pytest.fixture(scope="module")
def solved(saved_run):
    result = gc.load_result(saved_run)
    record = result.record()
    return record.fem, tooth_pair(fields_of(result, record), record.fem.pressure_line)


def test_the_whole_tooth_is_shown_with_its_root_maxima(solved):
    fem, model = solved
    hub = model.bodies["hub"]
    assert hub.grid.bounds[4:] == (-45, 45)
    for mark, stress in zip(
        hub.marks, (fem.root_stress_hub.tension, fem.root_stress_hub.compression), strict=True
    ):
        assert hub.grid["von_mises"][hub.grid.find_closest_point(mark.point)] == pytest.approx(
            stress, rel=1e-5
        )
        assert f"{stress:.4g} MPa" in mark.text


def test_a_rings_mark_and_colours_include_the_ends_of_the_face():
    surface = pyvista.Cylinder(direction=(0, 0, 1), radius=100, height=90, capping=False)
    surface["von_mises"] = np.where(surface.points[:, 2] > 44, 848.0, 619.0)
    model = whole_ring({"hub": surface, "sleeve": surface}, pressure=100, torque=1)
    assert model.limits["von_mises"] == 848 and "848 MPa" in model.bodies["hub"].marks[0].text


def test_the_singular_edges_do_not_swamp_the_colours(solved):
    fem, model = solved
    table, _ = colours.lookup_table(model, "contact_pressure")
    assert fem.pressure_line < table.scalar_range[1] < 2 * fem.pressure_line < fem.pressure_peak


def test_principal_stresses_have_the_right_names(solved):
    grid = solved[1].bodies["hub"].grid
    largest, middle, least = (colours.values(grid, f"{name}_principal") for name in ("max", "mid", "min"))
    assert (largest >= middle).all() and (middle >= least).all() and largest.max() > 0 > least.min()


def test_a_section_closes_the_body_at_its_plane(solved):
    grid = solved[1].bodies["sleeve"].grid  # a prism, so every section has the same area
    surface, _ = skin(grid, View(section=7.0))
    on_cut = surface.cell_centers().points[:, 2] > 6.999
    area = surface.compute_cell_sizes()["Area"][on_cut].sum()
    assert area == pytest.approx(grid.volume / np.ptp(grid.points[:, 2]), rel=0.01)


def test_screenshots_need_no_display(command, saved_run, tmp_path, names):
    command("view", saved_run, "--screenshot", "stress.png", env=NO_DISPLAY)
    options = "--form", "spherical", "--load", names[1], "--field", "contact-pressure", "--edges"
    command("view", saved_run, *options, "--screenshot", "a é/flanks.png", env=NO_DISPLAY)
    assert coloured(Image.open(tmp_path / "stress.png")) > 0.3
    assert 0.005 < coloured(Image.open(tmp_path / "a é" / "flanks.png")) < 0.1  # the two patches


def test_of_a_run_and_a_ring_the_later_is_shown(command, copied_run, saved_ring, tmp_path):
    for name in ("ring.json", "ring.npz"):
        shutil.copyfile(saved_ring / name, copied_run / name)
    command("view", "--screenshot", "ring.png")
    assert 0.0005 < coloured(Image.open(tmp_path / "ring.png")) < 0.05


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--field", "strain", "--screenshot", "a.png"], "choose from von_mises"),
        (["--form", "crowned", "--screenshot", "a.png"], "choose from spherical, straight"),
        (["--section", "61", "--screenshot", "a.png"], "must be from -60 to 60"),
        (["--section", "nan", "--screenshot", "a.png"], "expected a length"),
        (["--screenshot", "summary.json"], "ends in .png"),
    ],
)
def test_wrong_options_are_refused(command, saved_run, options, message):
    assert message in command("view", saved_run, *options, status=2).stderr


def test_a_folder_without_results_or_fields_is_refused(command, copied_run):
    assert "holds no result" in command("view", ".", status=2).stderr
    (copied_run / "spherical-nominal-hub.vtu").write_text("<")
    assert "is damaged" in command("view", "--screenshot", "a.png", status=2).stderr


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_no_display_is_one_line(command, saved_run):
    (line,) = command("view", saved_run, env=NO_DISPLAY, status=1).stderr.splitlines()
    assert "no display" in line and "--screenshot" in line


def test_no_renderer_is_one_line(command, saved_run, with_module, tmp_path):
    broken = with_module(pyvista="import os; os.abort()")
    (line,) = command("view", saved_run, "--screenshot", "a.png", env=broken, status=1).stderr.splitlines()
    assert "3D rendering is not available" in line and not (tmp_path / "a.png").exists()


@contextmanager
def running(*arguments, **options):
    process = subprocess.Popen(arguments, **options)
    try:
        yield process
    finally:
        process.terminate()
        process.wait()


@pytest.fixture
def display(tool):
    server = tool("Xvfb"), "-displayfd", "1", "-screen", "0", "1280x800x24", "-noreset"
    with running(*server, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        yield f":{process.stdout.readline().strip()}"


@pytest.fixture
def xdotool(display, tool):
    def run(*arguments):
        call, env = [tool("xdotool"), *map(str, arguments)], {**os.environ, "DISPLAY": display}
        return subprocess.run(call, env=env, capture_output=True, encoding="utf-8", timeout=PATIENCE).stdout

    return run


@contextmanager
def opened(folder, display, xdotool, *options):
    """The command's process, and the id of its window."""
    call, env = (
        (sys.executable, "-m", "gearcoupling", "view", folder, *options),
        {**os.environ, "DISPLAY": display},
    )
    with running(*call, env=env, stderr=subprocess.PIPE, text=True) as viewer:
        yield viewer, xdotool("search", "--sync", "--onlyvisible", "--name", "^gearcoupling").split()[0]


def test_the_window_closes_when_the_command_is_killed(saved_run, display, xdotool):
    with opened(saved_run, display, xdotool) as (viewer, window):
        time.sleep(2)  # until VTK's event loop is idle, and runs no Python
        viewer.kill()
        deadline = time.monotonic() + PATIENCE
        while xdotool("getwindowname", window):
            assert time.monotonic() < deadline
            time.sleep(0.05)


def test_a_damaged_file_met_later_ends_the_window_with_its_name(copied_run, display, xdotool):
    (copied_run / "straight-nominal-hub.vtu").write_text("<")
    with opened(copied_run, display, xdotool) as (viewer, _):
        deadline = time.monotonic() + PATIENCE
        while viewer.poll() is None and time.monotonic() < deadline:  # a new window may miss a key
            xdotool("mousemove", 700, 500, "key", "f")
            time.sleep(1)
        assert viewer.poll() == 2
        assert "straight-nominal-hub.vtu is damaged" in viewer.stderr.read()


def test_a_part_that_lacks_the_field_is_shown_by_another(tmp_path, display, xdotool):
    gc.run(gc.load_case(None, {"system": "press-clutch", "mesh.size": 40})).save(tmp_path, report=False)
    with opened(tmp_path, display, xdotool, "--field", "contact_pressure") as (viewer, window):
        deadline = time.monotonic() + PATIENCE
        while "von_mises" not in xdotool("getwindowname", window):
            assert time.monotonic() < deadline and viewer.poll() is None
            xdotool("mousemove", 700, 500, "key", "a")
            time.sleep(1)


def test_every_control_of_the_window(saved_run, display, xdotool, names):
    def after(actions, expected):
        """The title and the screen once the title, which states the view, has changed as expected."""
        if actions:
            xdotool(*actions.split())
        deadline = time.monotonic() + PATIENCE
        while not re.search(expected, title := xdotool("getwindowname", window).strip()):
            assert time.monotonic() < deadline and viewer.poll() is None, title
            time.sleep(0.05)
        return title, ImageGrab.grab((300, 0, 1280, 800), xdisplay=display)

    with opened(saved_run, display, xdotool) as (viewer, window):
        deadline = time.monotonic() + PATIENCE
        while "hub at" not in xdotool("getwindowname", window) and time.monotonic() < deadline:
            xdotool("mousemove", "700", "500", "key", "p")  # on a busy machine, the first may come too soon
            time.sleep(1)
        title, screen = after("", r"hub at .*Von Mises stress: [\d.]+ MPa")
        *point, stress = map(float, re.findall(r"-?\d[\d.]*", title.partition("hub at")[2]))
        hub = gc.load_result(saved_run).to_pyvista()
        assert hub["von_mises"][hub.find_closest_point(point)] == pytest.approx(stress, rel=1e-3)
        assert coloured(screen) > 0.3

        steps = [
            ("key m", "von_mises, apart$"),
            ("key l", re.escape(names[1])),
            ("mousemove 100 38 click 1", ": straight, "),  # the panel's first row
            *(("key v", rf"\| {field}") for field in list(FIELDS)[1:]),
            ("key shift+v", r"\| slip_state"),
            ("key e", "edges"),
            ("key x", "slip_state, edges"),
            ("key s", "no sleeve"),
            ("key d", "deformed"),
            ("key e", "deformed, no"),
            ("key c", "cut at 0$"),
            ("key Right", "cut at 3$"),
            ("mousemove 120 752 mousedown 1 mousemove 121 752 mouseup 1", r"cut at -\d"),  # the slider
            ("key h", "no hub"),
        ]
        for actions, expected in steps:
            before, (_, screen) = screen, after(actions, expected)
            assert screen.tobytes() != before.tobytes(), actions
        xdotool("key", "q")
        assert viewer.wait(PATIENCE) == 0
