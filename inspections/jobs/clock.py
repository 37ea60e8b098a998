"""Notices that the machine's clock has been set, or that a laptop has slept."""

import time

# NTP's ordinary corrections are far smaller.
LEAST_JUMP_S = 2.0


class ClockWatch:
    """Compares the clock with the monotonic one, which nobody can set."""

    def __init__(self) -> None:
        self._offset_s = time.time() - time.monotonic()
        self._jumped_at_s = float("-inf")

    def seconds_since_jump(self) -> float:
        """From when this method first saw it; infinite if there has been none."""
        now_s = time.monotonic()
        offset_s = time.time() - now_s
        if abs(offset_s - self._offset_s) > LEAST_JUMP_S:
            self._jumped_at_s = now_s
        self._offset_s = offset_s
        return now_s - self._jumped_at_s


watch = ClockWatch()
