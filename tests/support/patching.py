"""Run the package with one module's source changed, in this process and without touching its file."""

import ast
import inspect
import sys
from contextlib import contextmanager

import pytest

from peakless.fast.base.jit import Kernel


@contextmanager
def patched(sources):
    """`sources` maps modules to their new text, which may differ only inside functions and methods."""
    with pytest.MonkeyPatch.context() as patch:
        for module, source in sources.items():
            fresh = dict(vars(module))
            # Numba finds no file of this name, so a changed kernel never enters its cache.
            exec(compile(source, "<patched>", "exec"), fresh)
            before, after = _definitions(inspect.getsource(module)), _definitions(source)
            changed = {name for name in after if after[name] != before[name]}
            _replace_kernels(patch, module, fresh, kernels_holding(module, changed))
            for name in changed - _kernels(module).keys():
                _replace_code(patch, getattr(module, name), fresh[name])
        yield


def kernels_holding(module, names):
    """The kernels of these names, and all that they are compiled into."""
    uses = {
        name: {
            node.id for node in ast.walk(ast.parse(inspect.getsource(kernel.python))) if hasattr(node, "id")
        }
        for name, kernel in _kernels(module).items()
    }
    found = uses.keys() & names
    while more := {name for name in uses.keys() - found if uses[name] & found}:
        found |= more
    return found


def _kernels(module):
    return {name: found for name, found in vars(module).items() if isinstance(found, Kernel)}


def _definitions(source):
    nodes = ast.parse(source).body
    return {node.name: ast.dump(node) for node in nodes if isinstance(node, ast.FunctionDef | ast.ClassDef)}


def _replace_kernels(patch, module, fresh, names):
    """These kernels, wherever they were imported. The others keep their machine code."""
    new = {id(getattr(module, name)): fresh[name] for name in names}
    fresh.update({name: old for name, old in _kernels(module).items() if name not in names})
    for other in [found for name, found in sys.modules.items() if name.startswith("peakless.")]:
        for name, old in list(vars(other).items()):
            if id(old) in new:
                patch.setattr(other, name, new[id(old)])


def _replace_code(patch, old, new):
    """Change a function in place, so that every reference to it sees the change."""
    if inspect.isclass(old):
        for name in vars(old).keys() & vars(new).keys():
            if not inspect.isclass(vars(old)[name]):
                _replace_code(patch, vars(old)[name], vars(new)[name])
        return
    for wrapper in ("fget", "func", "__wrapped__"):
        if hasattr(old, wrapper):
            _replace_code(patch, getattr(old, wrapper), getattr(new, wrapper))
            return
    if inspect.isfunction(old):
        for part in ("__code__", "__defaults__", "__kwdefaults__"):
            patch.setattr(old, part, getattr(new, part))
