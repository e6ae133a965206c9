"""Run by pack.js inside Pyodide, so that the bytecode and Lark's tables are made by the Python that will read them.

It writes the standard library, the packages, the solver and the editor's catalogue to /out.
"""

import gzip
import json
import marshal
import shutil
import sys
import zipfile
from importlib import import_module
from importlib.util import MAGIC_NUMBER
from pathlib import Path

REPOSITORY, OUT = Path("/repository"), Path("/out")
WHEELS = REPOSITORY / "web/build/wheels"
# These are the places that src/engine/python.ts uses.
PACKAGES, CACHE = Path("/packages"), Path("/cache")
NOT_IN_A_BROWSER = (
    *("cli", "shell", "notebook.py", "__main__.py", "__pycache__"),
    *("downloads", "gradebooks", "autograders", "pool.py", "worker.py", "warming.py"),  # of the grader
    *("reports.py", "accidents.py", "results_files.py"),
)

# One use of each notation that a course needs, so that its parser is built now and not in every browser.
WARM_UP = """
G = grammar <S -> aSb | ε>
P = pda <start p; stack Z; accept empty; p, a, Z -> p, ZZ; δ(p, b, Z) = {(p, ε)}>
D = dfa <start p; final p; p, a -> p>
regex "(a+b)*"; ebnf <list = "x" {"," "x"}>; hom <a -> b>
{ a^n b^n | n >= 0 }; { w in {a,b}* | w has more a's than b's }
cyk G "ab"; save G "/tmp/G.txt"; save P "/tmp/P.jff"; load "/tmp/P.jff"; help cyk
"""


def bytecode(source: bytes, name: str, optimize: int) -> bytes:
    code = compile(source, name, "exec", dont_inherit=True, optimize=optimize)
    return MAGIC_NUMBER + bytes(12) + marshal.dumps(code)


def compile_in_place(path: Path, optimize: int) -> None:
    path.with_suffix(".pyc").write_bytes(bytecode(path.read_bytes(), str(path), optimize))
    path.unlink()


def files_in(*folders: Path) -> list[Path]:
    return sorted(path for folder in folders for path in folder.rglob("*") if path.is_file())


def write_bundle(name: str, paths: list[Path]) -> None:
    """A line of JSON with each file's path and size, and then their bytes."""
    index = json.dumps([[str(path), path.stat().st_size] for path in paths]).encode()
    data = b"".join([index, b"\n", *(path.read_bytes() for path in paths)])
    (OUT / name).write_bytes(gzip.compress(data, 6, mtime=0))


def install() -> None:
    litter = shutil.ignore_patterns(*NOT_IN_A_BROWSER)
    shutil.copytree(REPOSITORY / "cflang", PACKAGES / "cflang", ignore=litter)
    shutil.copytree(REPOSITORY / "grammars", PACKAGES / "cflang/grammars")
    for name in ("lark", "rich"):
        shutil.copytree(WHEELS / name, PACKAGES / name)
    shutil.copytree(WHEELS / "z3", PACKAGES / "z3", ignore=shutil.ignore_patterns("include", "*.so.*"))
    for path in [*PACKAGES.glob("cflang/**/*.py"), *PACKAGES.glob("lark/**/*.py")]:
        compile_in_place(path, optimize=0)  # the help is in docstrings
    for path in list(PACKAGES.glob("z3/*.py")):
        compile_in_place(path, optimize=2)
    sys.path.insert(0, str(PACKAGES))


def warm_up() -> None:
    from cflang import run

    for module in ("page.bridge", "page.session", "render.with_rich"):
        import_module(f"cflang.{module}")
    run(WARM_UP)


def write_standard_library(loaded: set[str | None]) -> None:
    """Pyodide ships source, which it compiles at every start. What a run needs is compiled here instead."""
    source = next(path for path in sys.path if path.endswith(".zip"))
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(OUT / "stdlib.zip", "w") as new:
        for name in old.namelist():
            data = old.read(name)
            if f"{source}/{name}" in loaded and name.endswith(".py"):
                name, data = name + "c", bytecode(data, f"{source}/{name}", optimize=1)
            new.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)


def main() -> None:
    sys.dont_write_bytecode = True
    install()
    warm_up()
    from cflang.page.catalogue import catalogue

    (OUT / "catalogue.json").write_text(json.dumps(catalogue(REPOSITORY / "examples"), ensure_ascii=False))
    for module in ("ctypes", "fractions", "importlib.resources", "importlib.readers"):  # for Z3
        import_module(module)
    loaded = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
    for path in list(PACKAGES.glob("rich/**/*.py")):
        if str(path) in loaded:
            compile_in_place(path, optimize=1)
    write_standard_library(loaded)
    write_bundle("packages.bin", files_in(PACKAGES / "cflang", PACKAGES / "lark", PACKAGES / "rich", CACHE))
    write_bundle("solver.bin", files_in(PACKAGES / "z3"))


main()
