"""The page docs/statements.md, made from the registries: python tools/statements.py"""

import inspect
import sys
from collections.abc import Collection, Iterable, Iterator
from types import CodeType
from typing import Any

from peakless import reference
from peakless.classes import CLASSES, superclasses
from peakless.oracles.claims.model import Claim, all_claims
from peakless.oracles.claims.stronger import stronger_than
from peakless.oracles.claims.untestable import UNTESTABLE
from peakless.oracles.differential.registry import all_checks

_HEAD = """\
# Statements

Each numbered statement of Chalopin, Chepoi, Dragan, Ducoffe and Vaxès, arXiv:2503.15011, and many from its
running text and its proofs. With each come the functions of `peakless.reference` that define its terms, the
functions of `peakless.fast` that rest on it, and the differential checks of those.
Theorems 1 to 5 are those of the introduction; the appendix is Section 11.
A `*` in a check's name stands for each class that has such a check.

Run a claim with `peakless claims ID` ([claims](claims.md)) and a check with `peakless verify --check NAME`.
To renew this page, run `python tools/statements.py > docs/statements.md`.

## Claims

The [errata](errata.md) explain the statements marked as false, and [questions](questions.md) the question.
The last column names each [stronger claim](claims.md#stronger-claims), `ID-but-NAME`, that a fixture refutes.

| Source | Claim | Statement | reference | fast | Checks | False if stronger |
|---|---|---|---|---|---|---|"""
_SURVIVORS = """
## Stronger claims without a counterexample

These are stronger than the paper's statements, and each has a proof.

| Claim | Statement | What is known |
|---|---|---|"""
_UNTESTABLE = """
## Statements that no finite graph can falsify

The answers of their algorithms are still checked, and their speed is in the [benchmarks](benchmarks.md).

| Source | Subject | Why | reference | fast | Checks |
|---|---|---|---|---|---|"""

# What Z3 is asked about, and the function that defines it.
_MEANINGS = {"unimodal": "is_unimodal", "peakless": "is_weakly_peakless", "is_peakless": "is_weakly_peakless"}


def reference_names(claim: Claim) -> set[str]:
    """The functions of `reference` that the claim's code calls, itself or through its helpers."""
    names = set(_called(claim.test.__code__, claim.test.__globals__, set()))
    names |= {_MEANINGS[name] for name in names & _MEANINGS.keys()}
    if "all_profiles" in names or claim.domain.profiles not in ("none", "functions"):
        names.add("radius_function")
    if claim.domain.within:
        names.add("is_member")
    return {name for name in names & set(reference.__all__) if name.islower()}


def _classes(claim: Claim) -> set[str]:
    """The classes that the claim's code names, or else the one that it is tried on."""
    names = set(_called(claim.test.__code__, claim.test.__globals__, set()))
    named = set(CLASSES) if "CLASSES" in names else names & set(CLASSES)
    return named or {claim.domain.within} - {None}


def _called(code: CodeType, scope: dict[str, Any], seen: set[CodeType]) -> Iterator[str]:
    if code in seen:
        return
    seen.add(code)
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _called(inner, scope, seen)
        elif inner in ("unimodal", "peakless", *CLASSES):
            yield inner
    for name in code.co_names:
        function = inspect.unwrap(scope[name]) if callable(scope.get(name)) else None
        yield getattr(function, "__name__", name)
        if inspect.isfunction(function) and function.__module__.startswith("peakless.oracles.claims.p"):
            yield from _called(function.__code__, function.__globals__, seen)


def _checks(fast: Iterable[str], classes: Collection[str] = ()) -> set[str]:
    """The checks that run these functions on the classes that the statement is about, if it names any."""
    fitting = {None}.union(*map(superclasses, classes or CLASSES))
    fitting |= {name for name in CLASSES if superclasses(name) & set(classes)}
    names = [
        check.name
        for check in all_checks().values()
        for function in set(fast) & set(check.covers)
        if (check.inputs.within in classes if function == "recognize" else check.inputs.within in fitting)
    ]
    names = list(dict.fromkeys(names))
    stems = [min((name.removesuffix(f"-{kind}") for kind in CLASSES), key=len) for name in names]
    return {f"{stem}-*" if stems.count(stem) > 2 else name for name, stem in zip(names, stems, strict=True)}


def _row(texts: Iterable[str], *names: Iterable[str]) -> str:
    cells = [text.replace("|", "\\|").replace("*", "\\*").replace("_", "\\_") for text in texts]
    return "| " + " | ".join(cells + [", ".join(f"`{n}`" for n in sorted(group)) for group in names]) + " |"


def page() -> str:
    """The whole page, as Markdown."""
    lines = [_HEAD]
    for c in all_claims().values():
        statement = ("False: " if c.expected == "refuted" else "") + c.statement
        checks = _checks(c.fast, _classes(c))
        false = [name for name, (_, known) in stronger_than(c).items() if not known]
        lines.append(_row([c.source, c.id, statement], reference_names(c), c.fast, checks, false))
    lines.append(_SURVIVORS)
    stronger = [pair for c in all_claims().values() for pair in stronger_than(c).values()]
    lines += [_row([one.id, one.statement, known]) for one, known in stronger if known]
    lines.append(_UNTESTABLE)
    lines += [_row([u.source, u.subject, u.reason], u.reference, u.fast, _checks(u.fast)) for u in UNTESTABLE]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    sys.stdout.buffer.write(page().encode())
