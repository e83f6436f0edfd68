"""Python's collector of cycles, in the processes that are our own."""

import atexit
import gc


def collect_seldom() -> None:
    """The libraries load a million objects that stay, and walking over them takes a fifth of a short run."""
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
