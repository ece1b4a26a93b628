"""See capture.sh. Each figure is the least of three runs; the time is the processor's."""
import resource
import subprocess
import sys
import tempfile
from typing import Callable

EXCHANGE = bytes.fromhex("020002001A031B 0602000D001A00004B42445F56312E3032034D"
                         "02000600A30000010B03AC 02000600A30000000B03AD")
USUAL = 10_000  # exchanges, of four findings each


def by_line(spell: Callable[[bytes], str]) -> Callable[[int], bytes]:
    return lambda count: (spell(EXCHANGE) + "\n").encode() * count


FORMS: dict[str, Callable[[int], bytes]] = {
    "raw": lambda count: EXCHANGE * count,
    "od -tx1z": lambda count: subprocess.check_output(["od", "-tx1z"], input=EXCHANGE * count),
    "log": by_line(lambda data: "03-04 10:21:07.120  2811  2840 D Tag: " + data.hex(" ")),
    "strace": by_line(lambda data: 'read(3, "' + "".join(f"\\{b:o}" for b in data) + '", 99) = 48'),
    "one list": lambda count: str(list(EXCHANGE * count)).encode(),
}


def run(path: str, count: int) -> tuple[float, int]:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    # A child of this process would count our memory as its own.
    done = subprocess.run(["time", "-f", "%M", sys.argv[1], "decode", path], capture_output=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    assert done.stdout.count(b"\n") == 4 * count
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, int(done.stderr)


def measure(make: Callable[[int], bytes], count: int) -> tuple[int, float, int]:
    with tempfile.NamedTemporaryFile() as file:
        size = file.write(make(count))
        file.flush()
        seconds, peaks = zip(*(run(file.name, count) for _ in range(3)))
    return size, min(seconds), min(peaks)


print("| Form | Size | Time | Peak memory | Ten times the size: time | Memory |\n" + "|---" * 6 + "|")
for name, form in FORMS.items():
    size, time, peak = measure(form, USUAL)
    _, long_time, long_peak = measure(form, 10 * USUAL)
    print(f"| {name} | {size / 1e6:.1f} MB | {time:.2f} s | {peak} KiB | {long_time / time:.1f}× | {long_peak / peak:.2f}× |")
