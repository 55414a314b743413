"""The code between an analysis and its check.

It is every function and constant of `calcs`, `methods` and the runner's ledger, less what only draws, writes
words or refuses an input. The rule goes by what the code does, so that it outlives a renaming.
"""

import ast
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[2] / "src" / "quakesheet"
OF_THE_LEDGER = ("ledger", "judging", "evidence", "exclusions", "structures")
PATTERNS = ("calcs/**/*.py", "methods/**/*.py", *(f"runner/{name}.py" for name in OF_THE_LEDGER))
DRAWING_FILES = ("figure", "drawing")
DRAWN_TYPES = {"Panel", "Layer", "Line", "Points", "Rule", "Axis", "Figure", "Table", "Column"}
SHOWING_CALLS = {"text", "heading", "warn", "assume", "table", "figure", "progress", "quiet"} | DRAWN_TYPES
WORDING_KEYWORDS = {"title", "note", "advice", "rows", "reason", "uses", "reference", "strict", "tags"}
WRITING_CALLS = {"step", "step_from", "lookup", "interpolate", "computed", "check", "require", "unconfirmed"}

Position = tuple[int, int]


@dataclass(frozen=True)
class Span:
    """A stretch of a file, as lines and columns."""

    start: Position
    end: Position

    def __contains__(self, position: Position) -> bool:
        return self.start <= position < self.end

    @property
    def lines(self) -> range:
        return range(self.start[0], self.end[0] + 1)


def files() -> list[Path]:
    found = {path for pattern in PATTERNS for path in PACKAGE.glob(pattern)}
    return sorted(path for path in found if not any(word in path.stem for word in DRAWING_FILES))


def stratum(path: Path) -> str:
    """The kind, or the shared method, to which a file belongs: `calcs/frame`, `methods/members`."""
    layer, name = path.relative_to(PACKAGE).parts[:2]
    if layer == "runner":
        return "runner/ledger"
    return f"{layer}/{name.removesuffix('.py')}"


class Scope:
    """What may be mutated in one file."""

    def __init__(self, source: str) -> None:
        self.tree = ast.parse(source)
        self._lines = source.split("\n")
        self.constants = [node for node in self.tree.body if _is_constant(node)]
        functions = [node for node in _functions(self.tree) if not _only_shows_or_refuses(node)]
        self._statements = [
            part for function in functions for node in function.body for part in _executed_parts(node)
        ]
        self._left_out = [
            self.span(node)
            for root in (*functions, *self.constants)
            for node in ast.walk(root)
            if _is_left_out(node)
        ]

    def span(self, node: ast.AST) -> Span:
        """`ast` counts a line's bytes, and the mutation operators its characters."""

        def position(line: int, offset: int) -> Position:
            return line, len(self._lines[line - 1].encode()[:offset].decode())

        return Span(position(node.lineno, node.col_offset), position(node.end_lineno, node.end_col_offset))

    def holder(self, position: Position) -> ast.AST | None:
        """The statement, condition or constant at that place, unless it is out of scope."""
        if any(position in span for span in self._left_out):
            return None
        for node in (*self._statements, *self.constants):
            if node.lineno <= position[0] <= node.end_lineno and position in self.span(node):
                return node
        return None


def names_in(node: ast.AST) -> set[str]:
    return {
        getattr(part, "id", None) or part.attr
        for part in ast.walk(node)
        if isinstance(part, ast.Name | ast.Attribute)
    }


def _is_constant(node: ast.stmt) -> bool:
    if not isinstance(node, ast.Assign):
        return False
    return all(name.isupper() for target in node.targets for name in names_in(target))


def _functions(parent: ast.Module | ast.ClassDef) -> Iterator[ast.FunctionDef]:
    for node in parent.body:
        if isinstance(node, ast.FunctionDef):
            yield node
        elif isinstance(node, ast.ClassDef):
            yield from _functions(node)


def _executed_parts(node: ast.AST) -> Iterator[ast.AST]:
    """A simple statement whole; of a compound one, its condition and the statements within."""
    if isinstance(node, ast.FunctionDef):
        children = node.body
    elif hasattr(node, "body") and not isinstance(node, ast.expr):
        children = ast.iter_child_nodes(node)
    else:
        if hasattr(node, "lineno"):
            yield node
        return
    for child in children:
        yield from _executed_parts(child)


def _called(node: ast.AST) -> str:
    if not isinstance(node, ast.Call):
        return ""
    return getattr(node.func, "attr", "") or getattr(node.func, "id", "")


def _only_shows_or_refuses(function: ast.FunctionDef) -> bool:
    """A validator of inputs, or a function that gives only a drawing, a table, a sentence or a refusal."""
    if function.name == "screen" or any("validator" in ast.unparse(each) for each in function.decorator_list):
        return True
    nodes = list(ast.walk(function))
    calls = [node for node in nodes if isinstance(node, ast.Call)]
    if any(_called(call) in WRITING_CALLS for call in calls):
        return False
    returns = ast.unparse(function.returns) if function.returns else ""
    if returns == "str":
        return any(isinstance(node, ast.JoinedStr) for node in nodes)
    if returns != "None":
        return bool(function.returns and names_in(function.returns) & DRAWN_TYPES)
    hands_on_its_sheet = any(
        _called(call) not in SHOWING_CALLS and "sheet" in names_in(argument)
        for call in calls
        for argument in call.args
    )
    return not hands_on_its_sheet and any(isinstance(node, ast.stmt) and _only_words(node) for node in nodes)


def _only_words(statement: ast.stmt) -> bool:
    if isinstance(statement, ast.If | ast.For):
        return all(_only_words(inner) for inner in (*statement.body, *statement.orelse))
    if isinstance(statement, ast.Raise):
        return "NotEvaluated" not in names_in(statement)  # which is a verdict
    return isinstance(statement, ast.Expr) and _called(statement.value) in SHOWING_CALLS


def _is_sentence(node: ast.AST) -> bool:
    """A text of more than one word, or a choice or a joining of such texts."""
    if isinstance(node, ast.IfExp):
        return _is_sentence(node.body) or _is_sentence(node.orelse)
    if isinstance(node, ast.BinOp):
        return _is_sentence(node.left) or _is_sentence(node.right)
    parts = node.values if isinstance(node, ast.JoinedStr) else [node]
    return any(isinstance(part, ast.Constant) and " " in str(part.value) for part in parts)


def _is_left_out(node: ast.AST) -> bool:
    if isinstance(node, ast.stmt):
        return _only_words(node) or isinstance(node, ast.Assert)
    if isinstance(node, ast.keyword):
        return node.arg in WORDING_KEYWORDS
    called = _called(node)
    if called == "quiet" or called in DRAWN_TYPES or called.endswith("_panel"):
        return True
    return isinstance(node, ast.JoinedStr) or _is_sentence(node)
