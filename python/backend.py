"""Builds the package for pip, as PEP 517 describes, with nothing but CMake and the standard library.

The package has no extension module: it loads the library by ctypes, so a wheel depends on no version of Python. With
the setting build-dir, a wheel takes its binaries from that CMake build, and otherwise from a new one. Run as a script,
it packs the build that it is given into a wheel there.
"""

import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SOURCES = "CMakeLists.txt LICENSE README.md pyproject.toml analysis benchmarks cli cmake docs engine io networks"
SOURCES += " platform python scripts tests toolkit"

ELF_MACHINES = {b"\x3e\0": "x86_64", b"\xb7\0": "aarch64"}

Settings = Mapping[str, str] | None


def _version() -> str:
    return str(re.findall(r"project\(loopflow VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0])


def _metadata() -> bytes:
    heading = (ROOT / "python" / "METADATA.in").read_bytes().replace(b"@VERSION@", _version().encode())
    return heading + (ROOT / "docs" / "python.md").read_bytes()


def _compile(build: Path) -> None:
    advice = "On Debian, scripts/setup installs what the build needs: see docs/install.md. A wheel needs none of it."
    if shutil.which("cmake") is None:
        raise SystemExit(f"Building loopflow needs CMake. {advice}")
    if not (build / "CMakeCache.txt").is_file():
        options = ["-DCMAKE_UNITY_BUILD=ON", "-DLOOPFLOW_TESTS=OFF", *(["-GNinja"] if shutil.which("ninja") else [])]
        if subprocess.run(["cmake", "-S", str(ROOT), "-B", str(build), *options], check=False).returncode != 0:
            raise SystemExit(f"CMake could not configure loopflow. {advice}")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    subprocess.run(["cmake", "--build", str(build), "--parallel", jobs, "--target", "loopflow", "epanet2"], check=True)


def _platform_tag(binaries: list[bytes]) -> str:
    """Binaries that need nothing but glibc run wherever that is as new as the newest symbol that they use."""
    if binaries[0].startswith(b"MZ"):
        return "win_amd64"
    # A cross build is for the processor that its header names.
    machine = ELF_MACHINES.get(binaries[0][18:20]) if binaries[0].startswith(b"\x7fELF") else None
    plain = f"linux_{machine}" if machine else re.sub(r"[-.]", "_", sysconfig.get_platform())
    minors = [int(minor) for binary in binaries for minor in re.findall(rb"\0GLIBC_2\.(\d+)", binary)]
    if not minors or any(re.search(rb"\0lib(blas|cholmod|gomp|stdc\+\+)\.so", binary) for binary in binaries):
        return plain
    return plain.replace("linux", f"manylinux_2_{max(minors)}")


def _record_line(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def build_wheel(wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        build = Path((config_settings or {}).get("build-dir", scratch))
        _compile(build)
        is_windows = (build / "bin" / "epanet2.dll").is_file()
        paths = ("bin/epanet2.dll", "bin/loopflow.exe") if is_windows else ("lib/libepanet2.so", "bin/loopflow")
        library, command = (build / path for path in paths)
        programs = {f"loopflow/{path.name}": path.read_bytes() for path in (library, command)}
        licences = {path.name: path.read_bytes() for path in sorted((build / "licences").iterdir())}
    stem, tag = f"loopflow-{_version()}", f"py3-none-{_platform_tag(list(programs.values()))}"
    # The command on the path is the program itself, since starting Python would take longer than most runs.
    programs[f"{stem}.data/scripts/{command.name}"] = programs[f"loopflow/{command.name}"]
    package, info = ROOT / "python" / "loopflow", f"{stem}.dist-info"
    files = {f"loopflow/{path.name}": path.read_bytes() for path in sorted(package.glob("*")) if path.is_file()}
    files |= programs
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files |= {f"{info}/licenses/{name}": text for name, text in licences.items()}
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: loopflow\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    files[f"{info}/RECORD"] = ("".join(map(_record_line, files, files.values())) + f"{info}/RECORD,,\n").encode()
    with zipfile.ZipFile(Path(wheel_directory, f"{stem}-{tag}.whl"), "w") as wheel:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name in programs else 0o100644) << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return f"{stem}-{tag}.whl"


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    stem, metadata = f"loopflow-{_version()}", _metadata()
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive:
        for name in SOURCES.split():
            archive.add(ROOT / name, f"{stem}/{name}", filter=lambda one: None if "__pycache__" in one.name else one)
        entry = tarfile.TarInfo(f"{stem}/PKG-INFO")
        entry.size = len(metadata)
        archive.addfile(entry, io.BytesIO(metadata))
    return f"{stem}.tar.gz"


if __name__ == "__main__":
    build_wheel(sys.argv[1], {"build-dir": sys.argv[1]})
