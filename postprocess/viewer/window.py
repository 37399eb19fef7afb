"""The interactive window: a scene, and a panel whose rows answer to a key or a click."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, cast

import numpy as np
import pyvista
from vtkmodules.vtkRenderingCore import vtkCellPicker

from gearcoupling.postprocess.viewer import colours
from gearcoupling.postprocess.viewer.model import Model
from gearcoupling.postprocess.viewer.scene import Scene
from gearcoupling.postprocess.viewer.view import ALL_FIELDS, View
from gearcoupling.quantities.units import (
    shown_text,
    shown_unit,
    shown_value,
)

FONT_SIZE, ROW_HEIGHT, PANEL_WIDTH = 15, 26, 290  # pixels
_LONGEST_VALUE = 22
_FIXED_KEYS = "vxdcemprq"  # a body takes the first letter of its name that is not among these
_SECTION_STEPS = 40  # over the whole face


@dataclass(frozen=True)
class Gallery:
    """The results that a window can switch between."""

    title: str
    choices: Mapping[str, Sequence[str]]  # by what they differ in: form, load or angle
    model: Callable[[tuple[int, ...]], Model]  # from a place in each of those lists

    def caption(self, places: Sequence[int]) -> str:
        return ", ".join(names[place] for names, place in zip(self.choices.values(), places, strict=True))


@dataclass(frozen=True)
class _Control:
    key: str
    name: str
    value: str
    act: Callable[[int], None]  # with +1, or with −1 under Shift


class Window:
    def __init__(self, gallery: Gallery, places: Sequence[int], view: View, size: tuple[int, int]) -> None:
        self.gallery, self.places, self.view = gallery, list(places), view
        self.model = gallery.model(tuple(places))
        self.plotter: Any = pyvista.Plotter(window_size=list(size), off_screen=False, notebook=False)
        # Where it cannot reach the display, VTK falls back on these, and would wait unseen for ever.
        if any(kind in type(self.plotter.render_window).__name__ for kind in ("EGL", "OSOpenGL")):
            raise RuntimeError("no window can be opened on this display: use --screenshot FILE.png instead")
        self.scene = Scene(self.plotter, FONT_SIZE, PANEL_WIDTH)
        self.probed: list[Any] = []
        self.failure: Exception | None = None
        self.events = cast(Any, self.plotter.iren)
        self.events.clear_key_event_callbacks()
        self.events.interactor.RemoveObservers("CharEvent")  # VTK's own keys
        self.events.add_observer("KeyPressEvent", partial(self._handle, self._on_key))
        self.events.add_observer("LeftButtonPressEvent", partial(self._handle, self._on_click))
        self.slider = self.plotter.add_slider_widget(
            self._slide,
            (-self.model.reach, self.model.reach),
            value=view.section or 0.0,
            pointa=(0.03, 0.06),
            pointb=(0.19, 0.06),
            style="modern",
            color="black",
            fmt="",
        )
        self.slider.GetRepresentation().ShowSliderLabelOff()
        self._update(aim=True)

    def show(self) -> None:
        """Returns when the window is closed."""
        self.plotter.show(title=self._title())
        if self.failure:
            raise self.failure

    def _handle(self, handler: Callable[[Any], None], interactor: Any, _: str) -> None:
        """VTK would swallow an error, such as a damaged file, and go on showing the wrong thing."""
        try:
            handler(interactor)
        except Exception as error:
            self.failure = error
            self.events.terminate_app()

    def _controls(self) -> list[_Control]:
        view, fields = self.view, self.model.fields

        def switch(key: str, name: str, option: str, aim: bool = False) -> _Control:
            now = getattr(view, option)
            return _Control(
                key, name, "on" if now else "off", lambda _: self._change(aim, **{option: not now})
            )

        def body(name: str) -> _Control:
            value = "hidden" if name in view.hidden else "shown"
            key = next(letter for letter in name if letter not in _FIXED_KEYS)
            return _Control(key, name, value, lambda _: self._change(hidden=view.hidden ^ {name}))

        def next_field(step: int) -> None:
            self._change(field=fields[(fields.index(view.field) + step) % len(fields)])

        cut = view.section
        return [
            *(
                _Control(name[0], name, names[self.places[index]], partial(self._step, index))
                for index, (name, names) in enumerate(self.gallery.choices.items())
            ),
            _Control("v", "field", view.field.replace("_", " "), next_field),
            *map(body, self.model.bodies),
            switch("x", "pulled apart", "apart", aim=True),
            *([switch("d", "deformed", "deformed")] if "displacement" in fields else []),
            _Control(
                "c",
                "section",
                "off" if cut is None else f"z = {shown_text(cut, 'mm', 3)}",
                lambda _: self._change(True, section=0.0 if cut is None else None),
            ),
            switch("e", "mesh edges", "edges"),
            switch("m", "root maxima", "marks"),
            _Control("p", "probe under the pointer", "", lambda _: self._probe()),
            _Control("r", "reset the camera", "", lambda _: self._update(aim=True)),
            _Control("q", "quit", "", lambda _: self.events.terminate_app()),
        ]

    def _on_key(self, interactor: Any) -> None:
        key = (interactor.GetKeySym() or "").lower()
        if key in ("left", "right") and self.view.section is not None:
            step = (1 if key == "right" else -1) * 2 * self.model.reach / _SECTION_STEPS
            self._slide(self.view.section + step)
        for control in self._controls():
            if control.key == key and not interactor.GetControlKey():
                control.act(-1 if interactor.GetShiftKey() else 1)

    def _on_click(self, interactor: Any) -> None:
        x, y = interactor.GetEventPosition()
        row, controls = (self.plotter.window_size[1] - y) // ROW_HEIGHT - 1, self._controls()
        if x < PANEL_WIDTH and 0 <= row < len(controls):
            controls[row].act(-1 if interactor.GetShiftKey() else 1)

    def _slide(self, z: float) -> None:
        if self.view.section is not None and z != self.view.section:
            self._change(section=float(np.clip(round(z, 9), -self.model.reach, self.model.reach)))

    def _step(self, index: int, step: int) -> None:
        self.places[index] = (self.places[index] + step) % len(list(self.gallery.choices.values())[index])
        before, self.model = self.model, self.gallery.model(tuple(self.places))
        if self.view.field not in self.model.fields:
            self.view = replace(self.view, field=self.model.fields[0])
        self.slider.GetRepresentation().SetMinimumValue(-self.model.reach)
        self.slider.GetRepresentation().SetMaximumValue(self.model.reach)
        is_alike = np.array_equal(before.eye, self.model.eye) and list(before.bodies) == list(
            self.model.bodies
        )
        self._update(aim=not is_alike)

    def _change(self, aim: bool = False, **options: Any) -> None:
        self.view = replace(self.view, **options)
        self._update(aim)

    def _update(self, aim: bool = False) -> None:
        self.scene.draw(self.model, self.view, self.gallery.title)
        if aim:
            self.scene.aim(self.model, self.view)
        self.scene.backdrop(0, 0, PANEL_WIDTH, 10_000, "#f1f3f6")
        controls = self._controls()
        for row, control in enumerate(controls):
            value = control.value[:_LONGEST_VALUE] + "…" * (len(control.value) > _LONGEST_VALUE)
            self._write(control.key.upper(), 14, row)
            self._write(f"{control.name}: {value}" if value else control.name, 42, row)
        self._write("Press a key, or click its row.\nShift steps backwards.", 14, len(controls) + 1)
        if self.view.section is not None:
            self._write("← → or the slider move the cut.", 14, len(controls) + 2.5)
            self.slider.GetRepresentation().SetValue(self.view.section)
        self.slider.SetEnabled(False)  # enabling it anew puts it in front of the panel
        self.slider.SetEnabled(self.view.section is not None)
        self.probed = []
        self._refresh()

    def _write(self, words: str, x: int, row: float) -> None:
        """In the panel, which keeps to the top of the window as that is resized."""
        actor = self.scene.text(words, up="centre", boxed=False)
        self.scene.hang(actor, (0, 1), (x, -ROW_HEIGHT * (row + 1.5)))

    def _probe(self) -> None:
        for actor in self.probed:
            actor.SetVisibility(False)
        self.probed = []
        picker: Any = vtkCellPicker()  # its stubs declare an overload that it lacks
        pointer = self.events.interactor.GetEventPosition()
        picker.Pick(*pointer, 0, self.plotter.renderer)
        for name, drawn in self.scene.drawn.items():
            if picker.GetActor() is drawn.actor:
                point, surface = picker.GetPointId(), drawn.surface
                x, y, z = shown_value(surface.points[point].round(6), "mm")
                lines = [f"{name} at x {x:.4g}, y {y:.5g}, z {z:.4g} {shown_unit('mm')}"]
                for field in self.model.fields:
                    spec, kinds = ALL_FIELDS[field], list(colours.KINDS.get(field, ()))
                    place = point if spec.array in surface.point_data else picker.GetCellId()
                    value = colours.values(surface, field)[place]
                    if np.isfinite(value):
                        text = kinds[round(value)] if kinds else f"{float(f'{value:.4g}'):.12g}"
                        lines.append(f"{spec.title}: {text} {shown_unit(spec.unit)}")
                where = drawn.actor.mapper.dataset.points[point]
                inwards = [
                    1 if at < 0.6 * size else -1
                    for at, size in zip(pointer, self.plotter.window_size, strict=True)
                ]
                self.probed = self.scene.pin("\n".join(lines), where, inwards)
                self._refresh(f" | {lines[0]}, {lines[1]}")
                return
        self._refresh()

    def _refresh(self, note: str = "") -> None:
        self.plotter.render()
        self.plotter.render_window.SetWindowName(self._title() + note)

    def _title(self) -> str:
        """The state in words, for the task bar and for screen readers."""
        view = self.view
        states = {"apart": view.apart, "deformed": view.deformed, "edges": view.edges, "maxima": view.marks}
        words = [view.field, *(name for name, is_on in states.items() if is_on)]
        words += [f"no {name}" for name in sorted(view.hidden)]
        words += [] if view.section is None else [f"cut at {view.section:.3g}"]
        return f"gearcoupling: {self.gallery.caption(self.places)} | {', '.join(words)}"
