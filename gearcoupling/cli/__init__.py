"""The command line: a thin layer over the library.

Each command is a module here that is named after a public function. It has a function `command`, whose
docstring is its help, and a list `EXAMPLES` of command lines.
"""

import gc
import os
import pkgutil
import sys
from collections.abc import Sequence
from importlib import import_module, util
from typing import Annotated

import typer

import gearcoupling
from gearcoupling.cli.output import (
    BAD_INPUT,
    FAILED,
    INTERRUPTED,
    print_error,
    survive_any_console,
    tell_of_kept_files,
)
from gearcoupling.errors import COMPUTATION_ERRORS, InputError
from gearcoupling.runtime.cores import hold_libraries_to_usable_cores
from gearcoupling.runtime.heap import keep_freed_memory
from gearcoupling.version import VERSION

_FILES = {module.name for module in pkgutil.iter_modules(__path__)}
COMMANDS = [name for name in dir(gearcoupling) if name in _FILES]

EXAMPLES = ["gearcoupling init my.toml", "gearcoupling hertz my.toml", "gearcoupling run my.toml -o results"]
EXIT_STATUS = (
    "Exit status: 0 done, 1 the computation failed, 2 bad input, 3 the verdict is not a pass (with --strict)."
)


def main() -> None:
    survive_any_console()
    tell_of_kept_files()
    hold_libraries_to_usable_cores()
    keep_freed_memory()
    try:
        # On Windows, Typer would expand *, $ and % in every argument, quoted or not.
        _started_quickly()(prog_name="gearcoupling", windows_expand_args=False)
    except InputError as error:
        for problem in error.problems:
            print_error(problem)
        sys.exit(BAD_INPUT)
    except COMPUTATION_ERRORS as error:
        print_error(str(error) or ("out of memory" if isinstance(error, MemoryError) else repr(error)))
        sys.exit(FAILED)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    finally:
        gc.freeze()  # or Python searches every library for garbage as it ends


def _started_quickly() -> typer.Typer:
    """Imports are most of the time that `hertz` takes, so only the command asked for is loaded."""
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # or it reads every package's metadata
    gc.disable()  # importing makes many objects and no garbage
    _defer_numpy_tools()
    app = application([name for name in sys.argv[1:2] if name in COMMANDS] or COMMANDS)
    gc.freeze()
    gc.set_threshold(200_000)  # the solver's libraries are yet to come
    gc.enable()
    return app


def _defer_numpy_tools() -> None:
    """SciPy touches every part of numpy as it loads. These slow ones then load only if they are used."""
    import numpy

    for name in ("f2py", "testing"):
        if f"numpy.{name}" not in sys.modules and (spec := util.find_spec(f"numpy.{name}")) and spec.loader:
            spec.loader = util.LazyLoader(spec.loader)
            sys.modules[spec.name] = module = util.module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, name, module)


def application(commands: Sequence[str]) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,  # or [hub] in a help text would be taken for markup
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback(invoke_without_command=True, epilog=f"{_epilog(EXAMPLES)}\n\n{EXIT_STATUS}")(_top)
    for name in commands:
        module = import_module(f"{__name__}.{name}")
        app.command(name, epilog=_epilog(module.EXAMPLES))(module.command)
    return app


def _top(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version and exit.")] = False,
) -> None:
    """Contact pressure and root stress of gear-coupling teeth: finite elements beside Hertz."""
    if version or context.invoked_subcommand is None:
        typer.echo(f"gearcoupling {VERSION}" if version else context.get_help())
        raise typer.Exit


def _epilog(examples: Sequence[str]) -> str:
    return "\b\nExamples:\n" + "\n".join(f"  {line}" for line in examples)  # \b keeps the lines apart
