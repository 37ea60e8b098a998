import errno
import os
import sys

if sys.platform != "win32":
    import fcntl

# A network share or a memory stick may not know the request.
_UNSUPPORTED = (errno.ENOTSUP, errno.EINVAL, errno.ENOTTY)


def sync_to_disk(handle: int) -> None:
    """Like os.fsync, which on macOS leaves the data in the drive's own cache."""
    if sys.platform != "win32" and (request := getattr(fcntl, "F_FULLFSYNC", None)):
        try:
            fcntl.fcntl(handle, request)
            return
        except OSError as error:
            if error.errno not in _UNSUPPORTED:
                raise
    os.fsync(handle)
