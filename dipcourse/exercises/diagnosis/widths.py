"""Tell whether an answer fails only because NumPy's integers have 32 bits, as in a browser."""

import ast
import copy
from typing import Any

import numpy as np

from dipcourse.exercises.diagnosis.experiments import TRIES, Bench, mixed
from dipcourse.exercises.diagnosis.findings import Finding
from dipcourse.exercises.diagnosis.program import Program

_ADVICE = (
    "Your function gets this right if it computes with 64 bits. Here NumPy's whole numbers have "
    "only 32, even after `.astype(int)`, and wrap around at about two billion. Convert counts and "
    "sums to `float` before you multiply or square them."
)


def too_narrow(bench: Bench, program: Program) -> list[Finding]:
    """Do the answer's arithmetic again in 64 bits, and see if that mends its failures."""
    if np.dtype(int).itemsize == 8 or bench.is_endless or not program.tree.body:
        return []
    text = ast.unparse(_Widen().visit(copy.deepcopy(program.tree)))
    _, end = program.span(program.tree.body[-1])
    if not (wide := program.edited([(0, end, text)], _wide=_wide)):
        return []
    if any(bench.attempt(s.case, s.expected, wide).fault for s in mixed(bench.failures)[:TRIES]):
        return []
    return [Finding(_ADVICE, "int32_overflow", is_cause=True)]


class _Widen(ast.NodeTransformer):
    def visit_BinOp(self, node: ast.BinOp) -> ast.BinOp:
        node.left, node.right = (
            ast.Call(ast.Name("_wide", ast.Load()), [self.visit(side)], [])
            for side in (node.left, node.right)
        )
        return node


def _wide(value: Any) -> Any:
    is_whole = isinstance(value, np.ndarray | np.generic) and value.dtype.kind in "iu"
    return value.astype(f"{value.dtype.kind}8") if is_whole and value.itemsize == 4 else value
