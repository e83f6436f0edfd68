"""A moment on the wall clock, which processes and machines share."""

import math
import numbers
import time
from dataclasses import dataclass

from peakless.errors import InputError, quoted


@dataclass(frozen=True)
class Deadline:
    at: float = math.inf

    @classmethod
    def after(cls, seconds: float) -> "Deadline":
        return cls(time.time() + seconds)

    @classmethod
    def of(cls, timeout: float | None) -> "Deadline":
        """That of a user's timeout."""
        if timeout is not None and not (isinstance(timeout, numbers.Real) and timeout > 0):
            raise InputError(f"the timeout must be a positive number of seconds, not {quoted(timeout)}")
        return cls.after(timeout or math.inf)

    @property
    def left(self) -> float:
        return max(0.0, self.at - time.time())

    def moved(self, seconds: float) -> "Deadline":
        return Deadline(self.at + seconds)


NEVER = Deadline()
