"""Mutants, from cosmic-ray's operators. One is planted in the memory of a process, never in a file."""

import ast
import gc
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from types import CodeType, FunctionType

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators.provider import OperatorProvider

from .scope import PACKAGE, Position, Scope, names_in

# The slips that a person makes. Left out are those that only crash (a shift for a sum), and `<=` for `<`, which
# two real numbers cannot tell apart.
ARITHMETIC = ("Add_Sub", "Sub_Add", "Mul_Div", "Div_Mul", "Pow_Mul", "BitAnd_BitOr")
COMPARISONS = ("Lt_Gt", "Gt_Lt", "LtE_GtE", "GtE_LtE", "Eq_NotEq", "NotEq_Eq")
OPERATOR_NAMES = (
    *(f"ReplaceBinaryOperator_{pair}" for pair in ARITHMETIC),
    *(f"ReplaceComparisonOperator_{pair}" for pair in COMPARISONS),
    *(f"ReplaceUnaryOperator_Delete_{sign}" for sign in ("USub", "Not", "Invert")),
    "AddNot",
    "NumberReplacer",
    "ReplaceAndWithOr",
    "ReplaceOrWithAnd",
    "ReplaceTrueWithFalse",
    "ReplaceFalseWithTrue",
    "ReplaceBreakWithContinue",
    "ReplaceContinueWithBreak",
    "ZeroIterationForLoop",
)
OPERATORS = {name: OperatorProvider()[name]() for name in OPERATOR_NAMES}
# To spare asking each operator about most of a file.
NEVER_MUTATED = {"name", "string", "newline", "trailer", "atom_expr", "argument", "arglist", "simple_stmt"}
PUNCTUATION = set("()[]{},.:=")


@dataclass(frozen=True)
class Mutant:
    """One use of one operator in a file.

    It takes effect when one of `lines` runs, or, if it alters a `constant`, a line that names it.
    """

    path: Path
    line: int
    operator: str
    occurrence: int
    lines: range
    constant: str = ""

    @property
    def name(self) -> str:
        return f"{self.path.relative_to(PACKAGE).as_posix()}:{self.line}:{self.operator}:{self.occurrence}"

    def source(self) -> str:
        """The whole file, mutated."""
        return mutate_code(self.path.read_text(encoding="utf-8"), OPERATORS[self.operator], self.occurrence)


def mutants_of(path: Path) -> Iterator[Mutant]:
    source = path.read_text(encoding="utf-8")
    scope = Scope(source)
    for position, operator, occurrence in _places(source):
        holder = scope.holder(position)
        if holder is not None:
            constant = min(names_in(holder.targets[0])) if holder in scope.constants else ""
            yield Mutant(path, position[0], operator, occurrence, scope.span(holder).lines, constant)


def _places(source: str) -> Iterator[tuple[Position, str, int]]:
    """Where each operator applies, counted as cosmic-ray counts."""
    counts = Counter()
    for node in ast_nodes(get_ast(source)):
        if node.type in NEVER_MUTATED or (node.type == "operator" and node.value in PUNCTUATION):
            continue
        for name, operator in OPERATORS.items():
            for start, _ in operator.mutation_positions(node):
                yield start, name, counts[name]
                counts[name] += 1


def plant(mutant: Mutant) -> None:
    """Alter the module as it stands imported, so that all who have imported from it meet the mutant."""
    if mutant.constant:
        _replace_constant(mutant)
    else:
        _replace_functions(mutant)


def _replace_functions(mutant: Mutant) -> None:
    filename = str(mutant.path)
    original = _codes(compile(mutant.path.read_bytes(), filename, "exec"))
    mutated = _codes(compile(_with_lines_kept(mutant), filename, "exec"))
    for function in gc.get_objects():
        if type(function) is FunctionType and function.__code__.co_filename == filename:
            key = _key(function.__code__)
            if key in mutated and mutated[key] != original[key]:
                function.__code__ = mutated[key]


def _with_lines_kept(mutant: Mutant) -> ast.Module:
    """An operator may join lines. Each function keeps its first line, by which it is found."""
    tree = ast.parse(mutant.source())
    original = ast.parse(mutant.path.read_bytes())
    lost = original.body[-1].end_lineno - tree.body[-1].end_lineno
    for node in ast.walk(tree):
        if getattr(node, "lineno", 0) > mutant.line:
            node.lineno += lost
        if getattr(node, "end_lineno", 0) > mutant.line:
            node.end_lineno += lost
    return tree


def _key(code: CodeType) -> tuple[str, int]:
    return code.co_qualname, code.co_firstlineno


def _codes(parent: CodeType) -> dict[tuple[str, int], CodeType]:
    found = {}
    for code in parent.co_consts:
        if isinstance(code, CodeType):
            found |= {_key(code): code, **_codes(code)}
    return found


def _replace_constant(mutant: Mutant) -> None:
    """Work the constant again, and those that are made from it, and hand them to each module that imported them."""
    modules = [vars(module) for name, module in sys.modules.items() if name.startswith("quakesheet")]
    own = next(module for module in modules if module.get("__file__") == str(mutant.path))
    before = dict(own)
    altered = {mutant.constant}
    for assignment in Scope(mutant.source()).constants:
        if names_in(assignment) & altered:
            exec(compile(ast.Module([assignment], []), str(mutant.path), "exec"), own)
            altered |= names_in(assignment.targets[0])
    for module in modules:
        for name in altered:
            if name in module and module[name] is before[name]:
                module[name] = own[name]
