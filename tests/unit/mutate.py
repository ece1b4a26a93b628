"""Changes each condition, statement and table cell of the till's rules, one at a time, and lists the
changes that no test notices. Run `python3 tests/unit/mutate.py [FILE[:LINE]...]` at the top of the
checkout. It needs clang and CMocka, and takes some minutes.
"""
import json
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile

RULES = ["lib/till/keys.c", "lib/till/sale.c", "lib/till/untaken.c", "lib/panel/for_till.c"]
TESTS = ["parts/test_sale", "unit/test_till", "unit/test_program", "unit/test_hurry", "unit/test_labels",
         "unit/test_models", "unit/test_search"]
pathlib.Path("build").mkdir(exist_ok=True)
OUT = pathlib.Path(tempfile.mkdtemp(dir="build"))
FLAGS = "-w -Iinclude -Ilib -Itests -DKBDP_VERSION=__FILE__"


def succeeds(command):
    return subprocess.run(command, shell=True, capture_output=True).returncode == 0


def span(node):
    begin, end = (place.get("expansionLoc", place) for place in (node["range"]["begin"], node["range"]["end"]))
    return begin["offset"], end["offset"] + end["tokLen"]


def changes_in(node):
    """Yields a node and what to put in its place."""
    kind, inner = node.get("kind"), node.get("inner", [])
    if kind in ("IfStmt", "ConditionalOperator"):
        yield from [(inner[0], "1"), (inner[0], "0")]
    if node.get("opcode") in ("&&", "||"):
        yield from [(part, "1" if node["opcode"] == "&&" else "0") for part in inner
                    if part.get("opcode") != node["opcode"]]
    statements = {"CompoundStmt": inner, "IfStmt": inner[1:], "CaseStmt": inner[1:]}.get(kind, [])
    yield from [(part, "(void)0") for part in statements if part["kind"].endswith(("Operator", "CallExpr"))]
    for part in inner:
        yield from changes_in(part)


def mutants(file):
    text = pathlib.Path(file).read_text()
    tree = json.loads(subprocess.check_output(f"clang {FLAGS} -fsyntax-only -Xclang -ast-dump=json {file}", shell=True))
    for function in tree["inner"]:
        if function["kind"] == "FunctionDecl" and "includedFrom" not in function["loc"]:
            yield from ((text, *span(node), new) for node, new in changes_in(function))
    for row in re.finditer(r"^    \[\w+\] += \{(.*)\}", text, re.M):
        for cell in re.finditer(r"\w+", row[1]):
            new = {"NOTHING": "VOID", "NONE": "OWED"}.get(cell[0], "0")
            if cell[0] != "NEVER":
                yield text, row.start(1) + cell.start(), row.start(1) + cell.end(), new


def passes(objects):
    return succeeds(f"cc -shared -o {OUT}/libcore.so {' '.join(objects)}") and all(
        succeeds(f"LD_LIBRARY_PATH={OUT} timeout 8 {OUT}/{test.split('/')[1]} 2") for test in TESTS)


core = {str(path): f"{OUT}/{path.parts[1]}_{path.stem}.o" for path in pathlib.Path("lib").glob("*/*.c") if path.parts[1] != "port"}
assert all(succeeds(f"cc {FLAGS} -O2 -fPIC -c {source} -o {made}") for source, made in core.items())
assert succeeds(f"cc -shared -o {OUT}/libcore.so {' '.join(core.values())}")
for test in TESTS:
    rig = "tests/support/rig.c" if test.startswith("unit") else ""
    assert succeeds(f"cc {FLAGS} -o {OUT}/{test.split('/')[1]} tests/{test}.c {rig} -L{OUT} -lcore -lcmocka"), test
assert passes(core.values()), "the tests fail without a change"

tried = survived = 0
for file, _, only_lines in (argument.partition(":") for argument in sys.argv[1:] or RULES):
    for text, begin, end, new in mutants(file):
        line = text.count("\n", 0, begin) + 1
        if only_lines and str(line) not in only_lines.split(","):
            continue
        (OUT / "mutant.c").write_text(text[:begin] + new + text[end:])
        assert succeeds(f"cc {FLAGS} -fPIC -c {OUT}/mutant.c -o {OUT}/mutant.o"), f"{file}:{line}"
        tried += 1
        if passes({**core, file: f"{OUT}/mutant.o"}.values()):
            survived += 1
            print(f"{file}:{line}: {' '.join(text[begin:end].split())} -> {new}", flush=True)
shutil.rmtree(OUT)
print(f"{survived} of {tried} mutants survived")
sys.exit(survived > 0)
