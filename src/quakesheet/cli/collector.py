"""Makes the garbage collector run less often, in the command line and its workers."""

import atexit
import gc

OBJECTS_BETWEEN_COLLECTIONS = 1_000_000  # about 250 MB of laid-out sheets


def collect_seldom() -> None:
    """Imports and layout make many long-lived objects. Searching them for garbage often, or at exit, only costs time."""
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS, 1, 1)
    atexit.register(gc.freeze)
