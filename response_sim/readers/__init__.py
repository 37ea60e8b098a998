"""Readers of the accelerograms that agencies publish."""

from response_sim.readers.detect import MAX_RECORD_BYTES, read_record
from response_sim.readers.units import M_S2_PER_UNIT

__all__ = ["MAX_RECORD_BYTES", "M_S2_PER_UNIT", "read_record"]
