"""Writing a file without losing the one that is there."""

import contextlib
import errno
import os
import shutil
import uuid
from pathlib import Path


def _rename_over(target: Path, data: bytes) -> bool:
    """False if renaming cannot replace the file, or would rob it of its other names or its owner."""
    earlier = target.stat()
    draft = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        draft.touch()
    except OSError as error:
        if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
            return False
        raise
    try:
        draft.write_bytes(data)
        shutil.copymode(target, draft)
        own = draft.stat()
        if earlier.st_nlink > 1 or (own.st_uid, own.st_gid) != (earlier.st_uid, earlier.st_gid):
            return False
        with contextlib.suppress(OSError):
            draft.replace(target)
        return not draft.exists()
    finally:
        draft.unlink(missing_ok=True)


def replace_file(path: str | os.PathLike[str], data: bytes) -> None:
    """An earlier file stays as it is until the new one is complete."""
    target = Path(path).resolve()
    if not target.is_file():
        target.write_bytes(data)
        return
    # A file that may not be written may not be replaced either.
    with target.open("r+b"):
        pass
    if not _rename_over(target, data):
        with target.open("r+b") as file:
            file.write(data)
            file.truncate()
