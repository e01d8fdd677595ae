"""Writing a file without losing the one that is there."""

import os
import shutil
import uuid
from pathlib import Path


def replace_file(path: str | os.PathLike[str], data: bytes) -> None:
    """An earlier file stays as it is until the new one is complete."""
    target = Path(path).resolve()
    if not target.is_file():
        target.write_bytes(data)
        return
    # A file that may not be written may not be replaced either.
    with target.open("r+b"):
        pass
    draft = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        draft.write_bytes(data)
        shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
