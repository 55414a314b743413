"""Among equals the first governs, whatever their rounding error."""

from types import SimpleNamespace

from quakesheet.methods.frames.checks import governing_check


def test_a_check_that_is_not_met_governs_over_any_that_passes():
    near, unknown, failed = (
        SimpleNamespace(status=status, usage=usage)
        for status, usage in (("pass", 0.99), ("fail", None), ("fail", 1.2))
    )
    assert governing_check([SimpleNamespace(status="pass", usage=0.5), near]) is near
    assert governing_check([near, unknown]) is unknown
    assert governing_check([near, unknown, failed]) is failed
