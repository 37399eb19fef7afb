import math

import pytest

import gearcoupling as gc


@pytest.fixture(scope="session")
def gearbox():
    return gc.load_case(None, {"system": "gearbox"})


@pytest.fixture(scope="session")
def refusal():
    """refusal(case, values) is what is wrong with the case so changed, as one text."""

    def problems(case, values):
        with pytest.raises(gc.InputError) as caught:
            case.with_values(values)
        return str(caught.value)

    return problems


@pytest.fixture(scope="session")
def conveyor():
    return gc.load_case(None, {"system": "conveyor-drive"})


@pytest.fixture(scope="session")
def line():
    """line(result, part, name) is the one line of that name."""

    def find(result, part, name):
        [found] = [x for x in result.checks if (x.part, x.name) == (part, name)]
        return found

    return find


@pytest.fixture(scope="session")
def worked_out():
    """Asserts that the numbers shown in each line, to six digits, give its value and its allowable."""
    signs = {"·": "*", "−": "-", "²": "**2", "³": "**3", "⁴": "**4", "√": "sqrt", "∛": "cbrt", "π": "pi"}
    signs = str.maketrans(signs | {"°": "*pi/180"})

    def evaluated(text):
        text = text.replace("|", "abs(", 1).replace("|", ")").translate(signs)
        return eval(text, vars(math).copy())

    def check(result):
        for found in result.checks:
            assert evaluated(found.numbers) == pytest.approx(found.value, rel=1e-3, abs=1e-5), found.name
            if found.allowable is not None:
                basis = evaluated(found.basis.partition(" = ")[2])
                assert basis == pytest.approx(found.allowable, rel=1e-3, abs=1e-5), found.name

    return check


@pytest.fixture
def saved_and_shown(tmp_path, words_in_inches):
    """Saves a run and its check in inches, opens and views the run, and gives the words of its report."""

    def save(solved, choice):
        words_in_inches(gc.check(solved.case), tmp_path / "check")
        words = words_in_inches(solved, tmp_path / "run")
        opened = gc.load_result(tmp_path / "run")
        assert opened.to_dict() == solved.to_dict()
        assert opened.to_pyvista()["von_mises"] == pytest.approx(
            solved.to_pyvista()["von_mises"], rel=1e-4, abs=1e-3
        )
        gc.view(tmp_path / "run", screenshot=tmp_path / "view.png", **choice)
        assert (tmp_path / "view.png").stat().st_size > 20_000
        for file in (tmp_path / "run").glob("*.vtu"):
            file.unlink()
        with pytest.warns(UserWarning, match="no fields"):
            gc.load_result(tmp_path / "run").save(tmp_path / "bare")
        return words

    return save
