"""The Fourier transform of a base acceleration, and time histories from transfer functions."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import fft

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.errors import ModelError

MOST_SAMPLES = 40_000
_QUIET = 10.0  # s of rest after the record, at least, so that its end does not wrap round to its start
_LONGEST_STEP = 0.01  # s: coarser records are resampled, so that peaks are not missed


def padding(count: int, time_step: float) -> tuple[int, int]:
    """The number of substeps in each step of a record, and the number of trailing zeros to add.

    Raises ModelError if the record is too long.
    """
    parts = int(np.ceil(round(time_step / _LONGEST_STEP, 6)))
    quiet = max(count, round(_QUIET / time_step))
    if parts * quiet > MOST_SAMPLES:
        raise ModelError(
            f"a motion may have {MOST_SAMPLES:,} steps here, and none shorter than {_QUIET / MOST_SAMPLES:g} s: "
            "trim or resample the record"
        )
    return parts, quiet


@dataclass(frozen=True, eq=False)
class Shaking:
    """The harmonics of a record up to a highest frequency. They vary as exp(iωt)."""

    amplitudes: np.ndarray
    time_step: float  # of the histories
    period: int  # steps after which they repeat
    steps: int  # that are kept: the record, and the first quarter of the rest after it

    @classmethod
    def of(cls, acceleration: Floats, time_step: float, highest: float) -> "Shaking":
        """Transform a record padded with zeros, and drop the harmonics above `highest`, in hertz."""
        count = len(acceleration)
        parts, quiet = padding(count, time_step)
        size = fft.next_fast_len(count + quiet, real=True)
        kept = min(int(round(highest * size * time_step, 6)) + 1, (size + 1) // 2)
        amplitudes = parts * fft.rfft(acceleration, size)[:kept]
        return cls(amplitudes, time_step / parts, parts * size, parts * (count + quiet // 4))

    @cached_property
    def omegas(self) -> Floats:
        """The circular frequencies, from zero."""
        return 2 * np.pi / (self.period * self.time_step) * np.arange(len(self.amplitudes), dtype=float)

    def histories(self, transfer: np.ndarray | float) -> Floats:
        """Time histories (..., steps) from transfer functions (..., frequencies) of the base acceleration."""
        return fft.irfft(transfer * self.amplitudes, self.period)[..., : self.steps]

    def ringing(self, transfer: np.ndarray) -> float:
        """The free vibration left late in the trailing zeros, over the peak: a measure of wrap-around error."""
        whole = np.abs(fft.irfft(transfer * self.amplitudes, self.period))
        late = np.array_split(whole[self.steps :], 3)[1]
        return float(late.max() / whole.max()) if whole.any() else 0.0
