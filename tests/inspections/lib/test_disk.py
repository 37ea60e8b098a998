import errno

import pytest

from inspections.lib import disk


def test_a_full_disk_leaves_no_part_of_an_upload(settings, tmp_path):
    def until_full():
        yield b"half"
        raise OSError(errno.ENOSPC, "No space left on device")

    settings.MEDIA_ROOT = tmp_path
    disk.store("imports/whole", [b"all ", b"of it"])
    with pytest.raises(OSError, match="No space"):
        disk.store("imports/cut", until_full())
    with pytest.raises(FileExistsError):
        disk.store("imports/whole", [b"another"])
    assert {f.name: f.read_bytes() for f in tmp_path.glob("imports/*")} == {"whole": b"all of it"}
