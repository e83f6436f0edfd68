"""Stronger forms of the claims. A search that cannot refute these is weak evidence for the claims."""

import functools
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from peakless.oracles.claims.model import Claim, Test, all_claims

ANY_CLASS = "any-class"
BOTH_BIPARTITE = "Proved: either side makes the graph bipartite."

_DECLARED: dict[Test, dict[str, tuple[str, str, dict[str, Any]]]] = {}


def stronger(name: str, change: str, *, survives: str = "", **constants: Any) -> Callable[[Test], Test]:
    """Declare the stronger claim `ID-but-NAME`, whose test gets these keywords. `change` says how it differs.

    It is false, unless `survives` gives what is known of it. Each claim with a class has the stronger claim
    `any-class` without being told; declare that one only if it survives.
    """

    def register(test: Test) -> Test:
        _DECLARED[test] = {name: (change, survives, constants), **_DECLARED.get(test, {})}
        return test

    return register


def stronger_than(claim: Claim) -> dict[str, tuple[Claim, str]]:
    """Each stronger claim by its name, with what is known of it if it survives."""
    declared = dict(_DECLARED.get(claim.test, {}))
    if claim.domain.within and claim.expected == "holds":
        declared.setdefault(ANY_CLASS, ("on every graph", "", {}))
    found = {}
    for name, (change, survives, constants) in declared.items():
        domain = claim.domain
        if name == ANY_CLASS and domain.within:
            domain = replace(domain, within=None, every_to=(6, 7), family=None)
        changed = Claim(
            f"{claim.id}-but-{name}",
            f"{claim.source}, made stronger",
            f"{claim.statement.removesuffix('.')}; but {change}.",
            domain,
            functools.partial(claim.test, **constants),
            "holds" if survives else "refuted",
            sift=claim.sift,
            counted_to=claim.counted_to,
        )
        found[name] = changed, survives
    return found


def all_stronger() -> dict[str, Claim]:
    """Every stronger claim by its id."""
    return {one.id: one for claim in all_claims().values() for one, _ in stronger_than(claim).values()}
