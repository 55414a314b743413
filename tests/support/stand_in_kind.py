"""A kind of calculation that writes whatever checks and gaps a test lists, to try the ledger without an analysis."""

import sys
from types import ModuleType

from quakesheet.chapters.earthquakes import earthquakes
from quakesheet.project.fields import CalcName
from quakesheet.project.front import Calc
from quakesheet.provisions.owed import OWED, Owed
from quakesheet.runner.kinds import INPUT_MODELS
from quakesheet.sheet import Input, Tag

EARTHQUAKES = """
[site]
class = "B"
source_distance = "25 km"
[earthquakes.OBE]
ss = "0.2 g"
s1 = "0.08 g"
[earthquakes.MDE]
ss = "1 g"
s1 = "0.4 g"
"""


class Inputs(Calc):
    structure: CalcName | None = None


def install(monkeypatch, name, owed, lines):
    """Each line is "LOADING tag tag ... OUTCOME": a DCR, "unknown", "gap" or "gap@place". "is tag" tags the chapter."""

    def run(sheet, inputs, context):
        earthquakes(context)
        for number, line in enumerate(lines, 1):
            loading, *words = line.split()
            if loading == "is":
                sheet.tag(*map(Tag, words))
                continue
            outcome = words.pop()
            tags = [Tag(word) for word in words]
            tags += {"static": [Tag.AT_REST], "after": [Tag.POST_EARTHQUAKE]}.get(loading, [])
            quake = loading if loading.isupper() else ""
            if outcome.startswith("gap"):
                sheet.leave_open(f"g{number}", "Left out.", tags, earthquake=quake, place=outcome[4:])
            else:
                ratio = Input(
                    id="", value=None if outcome == "unknown" else float(outcome), cause="no capacity"
                )
                sheet.check(
                    f"c{number}", ratio, "Ratio", at_most=1, earthquake=quake, advice="Mend it.", tags=tags
                )

    module = ModuleType(f"quakesheet.calcs.{name}")
    vars(module).update(TITLE="Structure", Inputs=Inputs, run=run)
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setitem(INPUT_MODELS, name, lambda: Inputs)
    monkeypatch.setitem(OWED, name, owed)


def project(monkeypatch, owed, first, *later, kinds=None):
    """The text of a project whose calculation `s` writes the `first` lines, and `s1`, `s2`... carry on from it."""
    install(monkeypatch, "first", owed, first)
    text = '[calcs.s]\nkind = "first"\n'
    for number, lines in enumerate(later, 1):
        kind = kinds or f"later{number}"
        install(monkeypatch, kind, Owed(carries_on="structure"), lines)
        text += f'[calcs.s{number}]\nkind = "{kind}"\nstructure = "s"\n'
    return text
