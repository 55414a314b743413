"""Fifty modes of a building frame of 10,000 unknowns, with every member's forces, beside PyNite."""

import numpy as np
from harness import peak_memory, report, timed
from Pynite import FEModel3D

from quakesheet.mechanics.frame.assembly import assemble
from quakesheet.mechanics.frame.model import Frame, Members, section_axes
from quakesheet.mechanics.frame.modes import natural_modes

GRID = (15, 12, 10)  # levels, and column lines along X and Y
MODES = 50
SAMPLE = 40
E = 30e9
G = 12.5e9
AREA = 0.36
INERTIA = 0.0108
TORSION = 0.018
MASS = 25e3


def building() -> Frame:
    """Square members on an uneven grid, built in at the ground, with a mass at every joint."""
    number = np.arange(np.prod(GRID)).reshape(GRID)
    level, row, column = np.indices(GRID).reshape(3, -1)
    points = np.column_stack([6 * row + 0.1 * row**2, 7 * column + 0.05 * column**2, 3.5 * level])
    above = number[1:]
    pairs = [(number[:-1], above), (above[:, :-1], above[:, 1:]), (above[..., :-1], above[..., 1:])]
    ends = np.vstack([np.column_stack([start.ravel(), end.ravel()]) for start, end in pairs])
    count = len(ends)
    members = Members(
        ends,
        section_axes(points[ends[:, 1]] - points[ends[:, 0]]),
        axial=np.full(count, E * AREA),
        bending=np.full((count, 2), E * INERTIA),
        shear=np.full((count, 2), np.inf),
        torsion=np.full(count, G * TORSION),
        connections=np.full((count, 2, 3), np.inf),
        rigid_zones=np.zeros((count, 2)),
    )
    fixed = np.repeat(level[:, None] == 0, 6, axis=1)
    masses = np.tile([MASS, MASS, MASS, 0, 0, 0], (len(points), 1))
    return Frame(tuple(map(str, number.ravel())), points, members, fixed, masses)


def pynite_modes(frame: Frame) -> FEModel3D:
    """The same frame, solved for its modes."""
    model = FEModel3D()
    model.add_material("concrete", E, G, 0.2, 0.0)
    model.add_section("square", AREA, INERTIA, INERTIA, TORSION)
    for name, point, fixed in zip(frame.names, frame.coordinates, frame.fixed, strict=True):
        model.add_node(name, *point)
        model.def_support(name, *map(bool, fixed))
        model.add_node_load(name, "FZ", MASS)
    for row, (start, end) in enumerate(frame.members.ends):
        model.add_member(f"M{row}", frame.names[start], frame.names[end], "concrete", "square")
    model.add_load_combo("mass", {"Case 1": 1.0})
    model.analyze_modal(MODES, "mass", "Z", check_stability=False)
    return model


def pynite_forces(model: FEModel3D, rows: np.ndarray) -> np.ndarray:
    """The end forces of some members, by mode and then by member."""
    forces = []
    for mode in range(1, MODES + 1):
        forces.append([model.members[f"M{row}"].f(f"Mode {mode}") for row in rows])
    return np.array(forces)


def main() -> None:
    """Time both. PyNite's member forces are timed on a sample of members and scaled to all."""
    frame = building()
    ours, modes = timed(lambda: natural_modes(assemble(frame), MODES), repeat=2)
    report(f"{MODES} modes and all member forces, {np.count_nonzero(~frame.fixed):,} unknowns", ours, "s")
    report("Peak memory", peak_memory(), "GB", at_most=1)
    solving, model = timed(lambda: pynite_modes(frame))
    rows = np.linspace(0, len(frame.lengths) - 1, SAMPLE).astype(int)
    sampling, forces = timed(lambda: pynite_forces(model, rows))
    recovery = sampling * len(frame.lengths) / SAMPLE
    report("PyNite: modes", solving, "s")
    report(f"PyNite: member forces, scaled from {SAMPLE} members", recovery, "s")
    report("Times faster, against PyNite's modes alone", solving / ours)
    report("Times faster, with member forces", (solving + recovery) / ours, at_least=10)
    error = np.abs(2 * np.pi * np.sort(model.frequencies) / modes.frequencies - 1).max()
    report("Largest difference in frequency", 100 * error, "%", at_most=0.1)
    moments = np.linalg.norm(modes.shapes.forces[:, rows, 0, 1:3], axis=2)
    error = np.abs(np.linalg.norm(forces[:, :, 4:6, 0], axis=2) - moments).max(axis=1) / moments.max(axis=1)
    report("Largest difference in modal end moment", 100 * error.max(), "%", at_most=0.1)


if __name__ == "__main__":
    main()
