"""The small changes that undo a beginner's slips, each with the question that leads to it."""

import ast
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, permutations, product
from typing import Any, NamedTuple

import numpy as np

from dipcourse.exercises.diagnosis.program import Edit, Program
from dipcourse.exercises.tasks import Task

_EQUAL = "What should happen when the two sides are equal?"
_COMPARISON, _OPERATOR = "Is this the comparison that you mean?", "Is this the right operator?"
_INDENT = "Should this line be inside the block above it? Check its indentation."
_START = "What should this array hold at first?"
_JOIN = "Must both sides hold, or is one enough?"
_NOT = "Do you want this, or its opposite? Look for a `~` or a `not` too many or too few."

# Words or signs that get mixed up with each other.
_MIXED_UP = {
    "< <=, > >=": _EQUAL,
    "< >, <= >=, < >=, <= >, == !=, == >=, == <=, == >, != <, != >": _COMPARISON,
    "+ -": "Should this be added or subtracted?",
    "* /, * **, + *, ^ **, % //": _OPERATOR,
    "/ //": "`/` keeps the fraction, and `//` drops it. Which do you need?",
    "& |, and or, any all, logical_and logical_or": _JOIN,
    "min max, minimum maximum, argmin argmax": "Do you need the lowest or the highest?",
    "std var, sum mean, sin cos, floor ceil, degrees radians, erode dilate, opening closing, "
    "fliplr flipud": "Is this the function that the task needs here?",
    "zeros ones, zeros_like ones_like, zeros_like copy": _START,
    "break continue, break pass": "`break` ends the whole loop, and `continue` only this round. "
    "What should happen to the rounds that are left?",
    "True False": "Should this be True or False?",
}
_OTHERS: dict[str, list[tuple[str, str]]] = defaultdict(list)
for _pairs, _question in _MIXED_UP.items():
    for _pair in _pairs.split(", "):
        for _one, _other in permutations(_pair.split()):
            _OTHERS[_one].append((_other, _question))

_DTYPE = "Can this dtype hold every value that you compute or store?"
_SHAPE = "Is this the structuring element that the task names?"
_ADJACENT = "Which connectivity does the task ask for, and which does this call use?"
_BEYOND = "What does the task say lies beyond the frame?"
# What the whole text of an expression looks like, what it may have to be, and the question.
_REWRITES = [
    (r"(.+)\.pop\(\)", [r"\1.pop(0)"], "`pop()` takes the newest item. Which is next in a queue?"),
    (r"dip\.cross\(\)", ["dip.square(3)"], _SHAPE),
    (r"dip\.square\(3\)|np\.ones\(\(3, ?3\).*", ["dip.cross().mask"], _SHAPE),
    (r"(dip\.[\w.]*(?:label|reconstruct)\(.*?)(, *connectivity=\d)?\)",
     [r"\1, connectivity=4)", r"\1, connectivity=8)"], _ADJACENT),
    (r"(dip\.distance\(.*?)(, *metric=.*)?\)", [r"\1, metric='d4')", r"\1)"],
     "Which metric does the task ask for?"),
    (r"(np\.pad\(.*?)(, *(?:mode=|constant_values=|['\"]).*)?\)",
     [r"\1)", r"\1, mode='edge')", r"\1, constant_values=255)"], _BEYOND),
    (r"(\w+)\.copy\(\)", [r"np.zeros_like(\1)"], _START),
    (r"np\.zeros_like\((\w+)\)", [r"np.zeros(\1.shape)", r"np.zeros(\1.shape, int)"], _DTYPE),
    (r"np\.uint8|bool|int", ["int", "float"], _DTYPE),
    (r"(?:np\.)?abs(\(.*\))", [r"\1", r"\1 % 8"], "Does the sign matter here?"),
    (r"(?:~|not )(.*)", [r"\1"], _NOT),
    (r"-(.*)", [r"\1"], "Check the sign."),
    (r"range\(1, *([^,]*?)( *- *1)?\)", [r"range(\1)"], "Which rounds does this loop leave out?"),
    (r"range\(([^,]*)\)", [r"range(1, \1)", r"range(1, \1 + 1)"], "Where should it start?"),
    (r"(\w+)\[(\w+)\]\[(\w+)\]", [r"\1[\3][\2]"], "Which index is the row, and which the column?"),
]  # fmt: skip
_SIGN = "Can this be negative, and should it be?"
_ANGLE = "Is this in degrees or in radians, and which do you need?"
# What may be missing around a value that is stored or returned, if the solution has this text.
_MISSING = [
    ("", "({}) - 1", "Is this one too high?"),
    ("", "({}) + 1", "Is this one too low?"),
    ("astype", "({}).astype(float)", "Can the image's own dtype hold what you compute here?"),
    ("abs", "abs({})", _SIGN),
    ("% 8", "({}) % 8", "Can this leave the range from 0 to 7?"),
    ("255 -", "255 - ({})", "Do you want this image, or its negative?"),
    (" 2 * ", "({}) * 2", "Compare with the formula: is a factor missing?"),
    (" / 2", "({}) / 2", "Compare with the formula: is a factor missing?"),
    ("** 2", "({}) ** 2", "Compare with the formula: is a square missing?"),
    ("sqrt", "np.sqrt({})", "Compare with the formula: is a root missing?"),
    (".round", "np.round({})", "Should this be rounded?"),
    ("degrees", "np.degrees({})", _ANGLE),
    ("radians", "np.radians({})", _ANGLE),
    ("~", "~({})", _NOT),
    ("{image} & ", "({}) & {image}", "Should this hold pixels that are background in `{image}`?"),
    ("& ~{image}", "({}) & ~{image}", "Should this hold pixels that are foreground in `{image}`?"),
    ("{image} & ~", "{image} & ~({})", "Are these the pixels to keep, or those to take away?"),
    ("| {image}", "({}) | {image}", "Should the foreground of `{image}` be in this too?"),
]
_TOO_BARE = ast.Tuple | ast.Slice | ast.Attribute | ast.UnaryOp | ast.comprehension  # to quote


class Change(NamedTuple):
    """`edits` to the text, and what to ask about `node`. Those of a low `rank` are tried first."""

    node: ast.AST
    question: str
    edits: tuple[Edit, ...]
    rank: int = 0


class Unwrapped:
    """`Unwrapped(image)[-1, 0]` is 0, and not a pixel of the last row. Nor is it stored."""

    def __init__(self, array: Any) -> None:
        self._array = array

    def __getitem__(self, index: Any) -> Any:
        return self._array.dtype.type(0) if min(index) < 0 else self._array[index]

    def __setitem__(self, index: Any, value: Any) -> None:
        if min(index) >= 0:
            self._array[index] = value


def changes_of(program: Program, task: Task) -> list[Change]:
    """Return every change that suits `program`, the likeliest first."""
    solution, image = task.reveal().source, task.arguments[0]
    missing = [rest for sign, *rest in _MISSING if sign.format(image=image) in solution]
    found: list[Change] = []
    for function in program.tree.body:
        assert isinstance(function, ast.FunctionDef)
        maker = _Maker(program, function)
        for node in _parts(function):
            found += [*maker.in_expression(node), *maker.in_statement(node, missing)]
            if isinstance(node, ast.For | ast.While | ast.If):
                found += maker.in_block(node)
        found += maker.below_zero()
    return sorted(found, key=lambda change: change.rank)


class _Maker:
    def __init__(self, program: Program, function: ast.FunctionDef) -> None:
        self.program, self.span, self.nodes = program, program.span, list(ast.walk(function))
        self.parents: dict[Any, Any] = {c: n for n in self.nodes for c in ast.iter_child_nodes(n)}
        self.arguments = [argument.arg for argument in function.args.args]
        self.twins = _twins(function)

    def text(self, node: Any) -> str:
        return self.program.between(*self.span(node))

    def put(self, node: Any, new: str) -> tuple[Edit, ...]:
        """Edit only the part that differs, so that other changes of the same node can join."""
        old, (start, end) = self.text(node), self.span(node)
        if old in new and (at := new.rindex(old)):
            return (start, start, new[:at]), (end, end, new[at + len(old) :])
        same = next((i for i, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), 0)
        same = len(old) if new.startswith(old) else same
        return ((start + len(old[:same].encode()), end, new[same:]),)

    def swap(self, one: Any, other: Any) -> tuple[Edit, ...]:
        return (*self.span(one), self.text(other)), (*self.span(other), self.text(one))

    def statement(self, node: Any) -> Any:
        return node if isinstance(node, ast.stmt) else self.statement(self.parents[node])

    def signs(self, node: Any, parts: list[Any]) -> Iterator[Change]:
        for left, right in pairwise(parts):
            start, end = self.span(left)[1], self.span(right)[0]
            gap = self.program.between(start, end)
            sign = gap.strip("() \n\\")
            is_update = isinstance(node, ast.AugAssign)
            for other, question in _OTHERS.get(sign[:-1] if is_update else sign, ()):
                if other == "**" and self.text(right) != "2":
                    continue  # A tower of powers can take hours, and cannot be interrupted.
                new = gap.replace(sign, other + "=" * is_update)
                shown = node if len(parts) == 2 else _joined(left, right)
                yield Change(shown, question, ((start, end, new),), int(question == _COMPARISON))

    def in_expression(self, node: Any) -> Iterator[Change]:
        if not isinstance(node, ast.expr | ast.AugAssign | ast.Break | ast.Continue):
            return
        text, parent = self.text(node), self.parents[node]
        around = parent if isinstance(parent, ast.expr) else self.statement(node)
        while isinstance(around, _TOO_BARE):
            around = self.parents[around]
        for pattern, rewrites, question in _REWRITES:
            if found := re.fullmatch(pattern, text, re.DOTALL):
                for new in {found.expand(rewrite): 0 for rewrite in rewrites if rewrite}:
                    shown = around if isinstance(node, ast.Name) else node
                    yield from [Change(shown, question, self.put(node, new))] * (new != text)
        if isinstance(node, ast.Name | ast.Attribute | ast.Constant | ast.Break | ast.Continue):
            owner, dot, word = text.rpartition(".")
            for instead, question in _OTHERS.get(word, ()):
                question = question.replace("both sides", "all of them")
                yield Change(around, question, self.put(node, owner + dot + instead))
        match node:
            case ast.BoolOp(values=parts):
                yield from self.signs(node, parts)
            case ast.Subscript(ctx=ast.Load()) | ast.Name(ctx=ast.Load()) if isinstance(
                parent, ast.BoolOp
            ) or isinstance(getattr(parent, "op", None), ast.BitAnd):
                sign = "not " if isinstance(parent, ast.BoolOp) else "~"
                yield Change(parent, _NOT, self.put(node, sign + text), 1)
        match node:
            case ast.Compare(left=left, comparators=others):
                yield from self.signs(node, [left, *others])
            case ast.AugAssign(target=left, value=right):
                yield from self.signs(node, [left, right])
            case ast.BinOp(left=left, op=op, right=right):
                yield from self.signs(node, [left, right])
                if isinstance(op, ast.Sub | ast.Div):
                    yield Change(node, "Which of the two comes first?", self.swap(left, right))
                if isinstance(op, ast.Sub):
                    yield Change(node, _SIGN, self.put(node, f"abs({text})"), 1)
                yield from self.brackets(node)
            case ast.Constant(value=int(n)) if not isinstance(n, bool):
                for number in {n - 1, n + 1, {255: 1, 4: 8, 8: 4}.get(n, n + 1)}:
                    if number < 0 and isinstance(parent, ast.Assign):
                        continue  # A count that starts at −1 only makes up for another slip.
                    question = f"Check the number {n}."
                    yield Change(around, question, self.put(node, str(number)), 2)
            case ast.Call(func=ast.Name(id="range"), args=ends):
                question = "Which are its first and last values? The stop itself is left out."
                for end in ends[:2]:
                    for by in (" + 1", " - 1"):
                        yield Change(node, question, self.put(end, self.text(end) + by))
            case ast.Call(func=ast.Attribute(), args=[one, other, *_]):
                yield Change(node, "Check the order of the arguments.", self.swap(one, other), 2)
            case ast.Slice(lower=lower, upper=upper):
                question = "Where should each slice start and stop? The stop itself is left out."
                for end in filter(None, (lower, upper)):
                    for by in (" + 1", " - 1"):
                        yield Change(around, question, self.put(end, self.text(end) + by))
                if isinstance(lower, ast.BinOp):
                    question = "Can a slice start below 0? Python then counts from the far end."
                    yield Change(around, question, self.put(lower, f"max(0, {self.text(lower)})"))
            case ast.Tuple(elts=[one, other]):
                question = "Which of the two comes first? For a pixel or a shape, the row does."
                yield Change(around, question, self.swap(one, other), 1)
            case ast.Name(id=name, ctx=ast.Load()):
                for twin in sorted(self.twins[name] - {name}):
                    question = f"Is `{name}` the variable that you mean here?"
                    yield Change(around, question, self.put(node, twin), 2)

    def brackets(self, node: ast.BinOp) -> Iterator[Change]:
        """Put parentheses around the first or the last few terms of a formula."""
        start, end, inner = *self.span(node), node.left
        question = "Which operation does Python do first? Check the parentheses."
        if isinstance(node.op, ast.Add | ast.Sub):
            while isinstance(inner, ast.BinOp):
                at = self.span(inner.right)[0]
                yield Change(node, question, ((at, at, "("), (end, end, ")")), 1)
                inner = inner.left
            if isinstance(node.right, ast.BinOp):
                at = self.span(node.right.left)[1]
                yield Change(node, question, ((start, start, "("), (at, at, ")")), 1)
        elif isinstance(inner, ast.BinOp):
            at = self.span(inner.right)[0]
            yield Change(node, question, ((at, at, "("), (end, end, ")")), 1)

    def in_statement(self, node: Any, missing: list[list[str]]) -> Iterator[Change]:
        image = "".join(self.arguments[:1])
        match node:
            case (
                ast.Assign(value=value)
                | ast.Return(value=value)
                | ast.Expr(value=ast.Call(func=ast.Attribute(attr="append"), args=[value]))
            ) if value and not self.text(value).endswith("shape"):
                parts: list[Any] = value.elts if isinstance(value, ast.Tuple) else [value]
                parts = parts + [p.left for p in parts if isinstance(getattr(p, "op", 0), ast.Sub)]
                for part, (form, question) in product(parts, missing):
                    suits = "astype" not in form or self.text(part) == image
                    if suits and not isinstance(part, ast.Constant | ast.List):
                        edits = self.put(part, form.format(self.text(part), image=image))
                        yield Change(node, question.format(image=image), edits, 1 + (" 1" in form))
        match node:
            case ast.Assign(targets=[target], value=value):
                gap = self.span(target)[1], self.span(value)[0]
                is_in_loop = any(isinstance(n, ast.For | ast.While) for n in self.above(node))
                if is_in_loop and not isinstance(value, ast.ListComp):
                    question = "Should this replace the value that is there, or build on it?"
                    for sign in ("+=", "|=", "&="):
                        new = self.program.between(*gap).replace("=", sign)
                        yield Change(node, question, ((*gap, new),))
                    name = self.text(target)
                    yield Change(
                        node, question, self.put(value, f"min({name}, {self.text(value)})"), 1
                    )
                if isinstance(value, ast.Name):
                    question = "This makes no copy. Should both names stand for the same thing?"
                    yield Change(node, question, self.put(value, f"{value.id}.copy()"))
            case ast.If(test=test):
                yield Change(node, _NOT, self.put(test, f"not ({self.text(test)})"), 1)

    def in_block(self, node: ast.For | ast.While | ast.If) -> Iterator[Change]:
        """Move a line out of the block, within it, or into it."""
        for block in node.body, node.orelse:
            if len(block) > 1:
                yield Change(block[-1], _INDENT, self.indented(block[-1], node), 1)
            for one, other in pairwise(block):
                if not (hasattr(one, "body") or hasattr(other, "body")):
                    question = "Should this line come before the next one, or after it?"
                    yield Change(one, question, self.swap(one, other), 1)
        around = getattr(self.parents[node], "body", [])
        if node not in around:
            return
        for other in around[around.index(node) + 1 :][:1]:
            if not isinstance(other, ast.For):  # A pass that is repeated can win by brute force.
                yield Change(other, _INDENT, self.indented(other, node.body[0]), 1)
        for other in around[: around.index(node)]:
            is_start = isinstance(other, ast.Assign) and not _names(other.value)
            if is_start and not isinstance(node, ast.If):
                at, margin = self.span(node.body[0])[0], " " * node.body[0].col_offset
                question = "Should this be done once, or afresh in each round of the next loop?"
                yield Change(other, question, ((at, at, f"{self.text(other)}\n{margin}"),), 1)

    def above(self, node: Any) -> Iterator[Any]:
        while node := self.parents.get(node):
            yield node

    def indented(self, node: Any, like: Any) -> tuple[Edit, ...]:
        (start, end), old, new = self.span(node), " " * node.col_offset, " " * like.col_offset
        return ((start - len(old), end, new + self.text(node).replace(f"\n{old}", f"\n{new}")),)

    def below_zero(self) -> Iterator[Change]:
        """Let no index below 0 reach the far side of an array."""
        by_index: dict[str, list[Any]] = defaultdict(list)
        for node in self.nodes:
            match node:
                case ast.Subscript(value=ast.Name(), slice=ast.Tuple(elts=[one, other]) as index):
                    if not {type(one), type(other)} & {ast.Slice, ast.Constant, ast.UnaryOp}:
                        by_index[self.text(index)].append(node)
        question = "Can an index here get below 0? Python then counts from the far end."
        for nodes in filter(None, [*by_index.values(), sum(by_index.values(), [])]):  # noqa: RUF017
            edits = [e for n in nodes for e in self.put(n.value, f"_Unwrapped({n.value.id})")]
            shown = max(nodes, key=lambda node: "-" in self.text(node))
            yield Change(shown, question, tuple(edits))


NAMES = {"_Unwrapped": Unwrapped, "np": np}  # what the changes need


def _parts(node: ast.AST) -> Iterator[ast.AST]:
    """Walk the tree, but not into a signature, nor into what is only printed."""
    for part in ast.iter_child_nodes(node):
        is_print = isinstance(part, ast.Call) and getattr(part.func, "id", "") == "print"
        if not (is_print or isinstance(part, ast.JoinedStr | ast.arguments)):
            yield part
            yield from _parts(part)


def _joined(first: Any, last: Any) -> ast.AST:
    ends = {name: getattr(last, name) for name in ("end_lineno", "end_col_offset")}
    return ast.Tuple([], ast.Load(), lineno=first.lineno, col_offset=first.col_offset, **ends)


def _names(*nodes: ast.AST) -> set[str]:
    return {n.id for node in nodes for n in ast.walk(node) if isinstance(n, ast.Name)}


def _twins(function: ast.FunctionDef) -> dict[str, set[str]]:
    """Return for each variable those that are easily written in its place."""
    groups = [{argument.arg for argument in function.args.args}]
    own = groups[0].copy()
    for node in ast.walk(function):
        match node:
            case ast.Name(id=name, ctx=ast.Store()):
                own.add(name)
            case ast.Tuple(ctx=ast.Store()):
                groups.append(_names(node))
            case ast.For(target=outer, body=[ast.For(target=inner), *_]):
                groups.append(_names(outer, inner))
            case ast.Assign(targets=[ast.Name(id=name)], value=ast.Name() | ast.Call() as value):
                groups += [{name, other} for other in _names(value)]
            case ast.If(test=ast.Compare(left=ast.Name(id=name)), body=[ast.Assign() as first, *_]):
                groups += [{name, other} for other in _names(first.value)]
    groups += [{name for name in own if name[:-1] == stem[:-1] != ""} for stem in own]  # w0, w1
    return defaultdict(set, {n: own & set().union(*(g for g in groups if n in g)) for n in own})
