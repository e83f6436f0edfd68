"""The command line. Each command's module only parses and prints, and imports its work when it runs."""

import io
import os
import sys
import warnings
from importlib import import_module
from typing import Annotated, Any

import typer

from peakless import __version__
from peakless.cli.output import BAD_INPUT, tell
from peakless.errors import InputError, InputNote
from peakless.memory import collect_seldom

__all__ = ["main"]

COMMANDS = (
    "verify",
    "search",
    "validate",
    "corpus",
    "replay",
    "claims",
    "center",
    "classify",
    "census",
    "generate",
    "draw",
)
_UNIT_LENGTHS = ("search", "claims", "classify", "census")


def _version(asked: bool) -> None:
    if asked:
        print(f"peakless {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Verify algorithms and statements about vertex-weighted centers in graphs.

    Exit codes: 0 done, 1 a check failed, 2 bad input or usage, 3 undecided.

    \b
    Example:
      peakless search --max-vertices 6 --all
    """


def _build(arguments: list[str]) -> typer.Typer:
    """The application, with only the command that is asked for if there is one."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,  # Rich's help would double the start-up time.
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    app.callback()(_root)
    for name in arguments[:1] if arguments and arguments[0] in COMMANDS else COMMANDS:
        command = import_module(f"peakless.cli.{name}").command
        app.command(name, short_help=(command.__doc__ or "").partition("\n")[0])(command)
    return app


def _refuse_lengths(arguments: list[str]) -> None:
    """Say why a command lacks the option, where the parser would only say that it does."""
    is_given = any(argument.partition("=")[0] == "--lengths" for argument in arguments)
    if is_given and arguments[0] in _UNIT_LENGTHS:
        from peakless.graph.unit_lengths import refusal

        raise refusal(arguments[0])


def _show_warning(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
    tell(f"{'note' if issubclass(category, InputNote) else 'warning'}: {message}")


def _abandon_output() -> None:
    """Keep Python from flushing, at exit, a standard output that has just failed."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main(arguments: list[str] | None = None) -> None:
    """Run one command and exit with its code."""
    if arguments is None:
        arguments = sys.argv[1:]
        collect_seldom()
    sys.set_int_max_str_digits(0)  # Readers bound the digits of their input; results are printed whole.
    for stream in (sys.stdout, sys.stderr):  # What is redirected becomes a file: UTF-8, under any locale.
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
            stream.reconfigure(encoding="utf-8", errors=stream.errors)
    cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    # Hypothesis would otherwise leave its cache in the user's working folder.
    os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", os.path.join(cache, "peakless", "hypothesis"))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputNote)
            warnings.showwarning = _show_warning
            try:
                if "validate" in arguments and any(word.startswith("--junit") for word in arguments):
                    import_module("peakless.cli.validate").withdraw_report(arguments)
                _refuse_lengths(arguments)
                _build(arguments)(arguments, prog_name="peakless")
            finally:
                sys.stdout.flush()
    except InputError as error:
        tell(f"error: {error}")
        sys.exit(BAD_INPUT)
    except MemoryError:
        tell("error: out of memory")
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        _abandon_output()
        sys.exit(141)
    except OSError as error:
        tell(f"error: {f'{error.filename}: ' if error.filename else ''}{error.strerror or error}")
        _abandon_output()
        sys.exit(BAD_INPUT)
