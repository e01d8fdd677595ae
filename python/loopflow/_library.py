"""Finds and loads libepanet2, and declares the functions that the package calls."""

import ctypes
import os
import sys
from pathlib import Path

_WINDOWS = sys.platform == "win32"
_LIBRARY = "epanet2.dll" if _WINDOWS else "libepanet2.so"
_COMMAND = "loopflow.exe" if _WINDOWS else "loopflow"

# The arguments of each function: p is a pointer, s a string, i an int, l a long, z a size and d a double.
_TYPES = {
    "p": ctypes.c_void_p,
    "s": ctypes.c_char_p,
    "i": ctypes.c_int,
    "l": ctypes.c_long,
    "z": ctypes.c_size_t,
    "d": ctypes.c_double,
}
_SIGNATURES = """
    EN_createproject p  EN_deleteproject p  EN_geterror ipi  LF_getversion pi
    LF_opentext pssz  LF_gettext pipp  LF_settext pis  LF_checkpoint p  LF_endcheckpoint pi
    LF_getoption pip  LF_setoption pid  LF_getstatistic pip
    EN_getoption pip  EN_setoption pid  EN_gettimeparam pip  EN_settimeparam pil  EN_getflowunits pp  EN_setflowunits pi
    EN_getqualinfo ppppp  EN_setqualtype pisss  EN_getdemandmodel ppppp  EN_setdemandmodel piddd
    LF_getrowcount pip  LF_getvalues piiipp  LF_setvalues piiipp  LF_getlabels piipp
    EN_setcomment piis  EN_settag piis  EN_setdemandname piis  EN_adddemand pidss  EN_deletedemand pii
    EN_addnode psip  EN_deletenode pii  EN_getnodeindex psp  EN_settankdata pidddddds
    EN_addlink psissp  EN_deletelink pii  EN_setlinknodes piii  EN_setlinktype ppii  EN_setlinkvalue piid
    EN_setvertices pippi
    EN_addpattern ps  EN_deletepattern pi  EN_getpatternlen pip  LF_getpattern pip  EN_setpattern pipi
    EN_addcurve ps  EN_deletecurve pi  EN_getcurvelen pip  EN_getcurve pipppp  EN_setcurve pippi
    EN_getcurvetype pip  EN_setcurvetype pii
    LF_run piipipipp  LF_setinitialflows pipp  LF_solve pi  LF_getresults piipippp  LF_setstop pi  LF_getprogress ppp
    EN_openH p  EN_initH pi  EN_runH pp  EN_nextH pp  EN_closeH p
    EN_openQ p  EN_initQ pi  EN_runQ pp  EN_nextQ pp  EN_closeQ p
    LF_fireflow plpippip  LF_criticality plldippipip  LF_getsegments pipppp  LF_getwatchtimes pllipp
    LF_batch pllipppppippipp
""".split()


def _find(name: str, build_folder: str) -> str:
    """A wheel has the file beside this one. A checkout has it in its build."""
    package = Path(__file__).resolve().parent
    build = Path(os.environ.get("LOOPFLOW_BUILD", package.parent.parent / "build"))
    for path in (package / name, build / build_folder / name):
        if path.is_file():
            return str(path.resolve())
    raise ImportError(f"{name} is neither in {package} nor in {build}; in a checkout, scripts/build makes it")


def library_path() -> str:
    """The path of loopflow's EPANET toolkit library, for EPyT, WNTR and other programs that can load one."""
    return _find(_LIBRARY, "bin" if _WINDOWS else "lib")


def command_path() -> str:
    return _find(_COMMAND, "bin")


def _load() -> ctypes.CDLL:
    library = ctypes.CDLL(library_path())
    for name, letters in zip(_SIGNATURES[::2], _SIGNATURES[1::2], strict=True):
        getattr(library, name).argtypes = [_TYPES[letter] for letter in letters]
    return library


lib = _load()


def version() -> str:
    text = ctypes.create_string_buffer(32)
    lib.LF_getversion(text, len(text))
    return text.value.decode()


def error_text(code: int) -> str:
    """EPANET's words for an error, without its number."""
    text = ctypes.create_string_buffer(256)
    lib.EN_geterror(code, text, len(text) - 1)
    return " ".join(
        text.value.decode().partition(": ")[2].replace("%s", "").removeprefix("function call contains").split()
    )
