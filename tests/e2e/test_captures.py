"""A capture is read right, or the exit status is 2 with the line and the cause.

The files in captures/ hold one exchange. docklight-de.txt and the prefixes in android-logcat.txt
imitate those programs' layouts; the real tools wrote the rest.
"""
import itertools
import json
import pathlib
import random
import subprocess
import unittest

from harness import Case, frame

FOUR = """\
TX seq 00 version request
RX seq 00 version reply, status 0000: KBD_V1.02
RX seq 00 key down pay (state 01, code 0B)
RX seq 00 key up pay (state 00, code 0B)
"""
PIECES = [frame("00 1A"), b"\x06" + frame("00 1A 0000" + b"KBD_V1.02".hex()),
          frame("00 A3 0000 010B"), frame("00 A3 0000 000B")]
REQUEST = "02 00 02 00 1A 03 1B"
ESCAPED = r'"\x02\x00\x02\x00\x1a\x03\x1b"'
SOCAT = "{} 2026/12/20 17:35:36.000660702  length={} from=0 to=0\n"

# Text that looks like hex, like the column's edges and like a label, then lines that repeat.
AWKWARD = (b"".join(PIECES) + frame("01 16" + b'0123456789abcdef 12 0a  |<>;[ a: "02"'.hex()) +
           frame("02 16" + "00" * 100) + random.Random(1).randbytes(300) + b"1234" * 20 + b"12")


def od(options, data):
    return subprocess.run(["od", *options.split()], input=data, capture_output=True, check=True).stdout


def dump(data, address, width, group, column):
    lines = []
    for at in range(0, len(data), width):
        row = data[at:at + width]
        text = "".join(chr(byte) if 32 <= byte < 127 else "." for byte in row)
        lines += [address.format(at) + row.hex(" ", -group).ljust(3 * width) + column.format(text)]
    return "\n".join(lines)


class Captures(Case):
    def decode(self, capture, *args, status=0):
        return self.cli("decode", *args, status=status,
                        stdin=capture if isinstance(capture, bytes) else capture.encode())

    def assert_reads(self, captures, data):
        expected = self.decode(data, "--format", "raw")[0]
        for capture in captures:
            with self.subTest(capture[:120]):
                self.assertEqual(self.decode(capture)[0], expected)

    def test_each_programs_capture_gives_the_same_four_findings(self):
        files = sorted((pathlib.Path(__file__).parent / "captures").iterdir())
        self.assertEqual(len(files), 14)
        for file in files:
            for capture in [file.read_bytes(), file.read_text().replace("\n", "\r").encode("utf-16")]:
                with self.subTest(file.name):
                    self.assertEqual(self.decode(capture), (FOUR, ""))

    def test_od_is_read_in_any_base_and_width_with_its_stars(self):
        self.assertIn(b"\n*\n", od("-tx1", AWKWARD))
        options = itertools.product(["-Ao", "-Ad", "-Ax", "-An -v"], ["-tx1", "-tx1z", "-tu1", "-td1"],
                                    ["-w8", "-w16", "-w20"])
        self.assert_reads([od(" ".join(each), AWKWARD) for each in options], AWKWARD)

    def test_a_dump_is_read_in_any_grouping_and_with_any_text_column(self):
        layouts = itertools.product(["{:08x}: ", "{:04X}  ", "\t0x{:06x}  ", "{:08X}h: "], [2, 8, 16],
                                    [1, 2], ["", " {}", " |{}|", "; {}"])
        self.assert_reads([dump(AWKWARD, *layout) for layout in layouts
                           if layout[0] != "{:04X}  " or layout[1:3] != (2, 2)], AWKWARD)

    def test_a_text_column_of_digits_does_not_make_a_dump_decimal(self):
        self.assert_reads(["00000000: 31 32 33  123"], b"123")

    def test_strings_and_lists_are_read_however_they_are_split(self):
        spellings = [
            repr, lambda b: repr(bytearray(b)), lambda b: str(list(b)), lambda b: json.dumps({"data": list(b)}),
            lambda b: str([(byte ^ 128) - 128 for byte in b]), lambda b: str(list(b)).replace(",", ""),
            lambda b: json.dumps(b.decode("latin-1")).replace("\x7f", "\\u007f"),
            lambda b: "".join(f"\\x{byte:02x}" for byte in b), lambda b: repr(b.hex().encode()),
            lambda b: '"' + "".join(f"\\{byte:o}" for byte in b) + '"', lambda b: str(list(map(hex, b))),
        ]
        data = AWKWARD * 20  # longer than any buffer
        self.assert_reads(["\n".join(spell(data[at:at + size]) for at in range(0, len(data), size))
                           for spell in spellings for size in (7, len(data))], data)

    def test_a_loggers_prefix_and_headers_give_no_bytes(self):
        for line in [
            "D/Tag( 2811): {}", "03-04 10:21:07.120   811   840 I Tag     : data={}", "数据：{}",
            "2026-03-04 10:21:07.120  2811-2840  Tag  com.pos  D  {}", "[INFO] {}", "1700000000 {}",
            "Mar  4 10:21:07 host pos[12]: {}", "2026-03-04T10:21:07+08:00 - pos - DEBUG - {}",
            "4.3.2026 9:21:07 PM {}", "DEBUG:root:got 7 bytes: {}", "Baud: 9600\n{}", "[7]\n{}",
            "           00 01 02 03 04 05 06 07 08\n\n00000000   {}",
        ]:
            with self.subTest(line):
                self.assertEqual(self.decode("\n".join(line.format(p.hex(" ")) for p in PIECES))[0], FOUR)

    def test_a_direction_does_not_outlast_an_unknown_header(self):
        for header in ["the answer\n", "[Reply] ", "Reply: "]:
            self.assertEqual(self.decode(f"[TX] {REQUEST}\n{header}" + b"".join(PIECES[1:]).hex())[0], FOUR)

    def test_a_sniffers_two_ends_are_kept_apart(self):
        key = PIECES[2]
        turns = [(0, key[:4]), (1, PIECES[0]), (0, key[4:])]
        for capture in [
            "".join(SOCAT.format("><"[end], len(data)) + f" {data.hex(' ')}\n" for end, data in turns),
            f"Pad\n00000000\t{key[:4].hex(' ')}\nHost\n00000000\t{REQUEST}\nPad\n00000004\t{key[4:].hex(' ')}",
        ]:
            self.assertEqual(self.decode(capture)[0].splitlines(), FOUR.splitlines()[0:3:2])

    def test_of_a_whole_strace_only_what_passed_on_the_port_counts(self):
        self.assertEqual(self.decode(r"""
            71 10:21:07.1 read(3, "\177ELF\2\1"..., 832) = 832
            71 10:21:07.1 close(3)                = 0
            71 10:21:07.1 openat(AT_FDCWD, "/dev/ttyS0", O_RDWR) = 3
            71 10:21:07.1 write(3</dev/ttyS0>, "\2\0\2\0\32\3\33", 7) = 4 <0.000031>
            71 10:21:07.1 write(1, "waiting\n", 8) = 8
            71 10:21:07.1 write(3, "\32\3\33", 3) = -1 EAGAIN (Resource temporarily unavailable)
            71 10:21:07.1 write(3, "\32\3\33", 3) = 3
            71 10:21:07.1 read(3, 0x7ffd3a10, 99) = -1 EAGAIN (Resource temporarily unavailable)
            71 10:21:07.1 +++ exited with 0 +++"""), ("TX seq 00 version request\n", ""))

    def test_what_would_be_misread_is_refused_with_the_line_and_the_cause(self):
        data = b"".join(PIECES)
        rows = od("-Ax -tx1", data).splitlines(keepends=True)
        for capture, line, cause in [
            (od("-tx2 --endian=little", data), 1, "swapped"),
            (od("-An -tx4 --endian=little", data), 1, "swapped"),
            ("00000000: 00060002 010000a3   ac030b  ...........", 1, "swapped"),
            (od("-tx2", b"\xf0\xf1\xf2\xf3"), 1, "no good frame"),
            (od("-An -tu1", b"3<.':"), 1, "no good frame"),
            (od("-to2", data), 1, "octal"),
            (od("-An -to2", data), 1, "octal"),
            (od("-b", data), 1, "od -tx1"),
            (od("-c", data), 1, "od -tx1"),
            (od("-An -tx1", data + bytes(64)), 5, "the * stands for"),
            (od("-Ad -tx1", bytes(160) + b"\1"), 3, "base of the addresses"),
            (b"000000 00 00\n*\nfffffffe 01", 3, "16 MiB"),
            (rows[0] + rows[1] + rows[3], 3, "does not follow"),
            ("00000000  41 42  |AC|", 1, "text column"),
            (f"write(9, {ESCAPED}..., 40) = 40", 1, "strace -s"),
            (f"write(9, {ESCAPED}, 7 <unfinished ...>", 1, "strace -z"),
            (f"<... read resumed>{ESCAPED}, 99) = 7", 1, "strace -z"),
            (f"writev(9, [{{iov_base={ESCAPED}, iov_len=7}}], 1) = 7", 1, "one string"),
            (f"write(9, {ESCAPED}, 7) = 7\nwrite(8, {ESCAPED}, 7) = 7", 2, "strace -P"),
            (f'read(9, "\\xff", 9) = 1\nwrite(9, {ESCAPED}, 7) = 7', 2, "strace -P"),
            (f"<Buffer {REQUEST} ... 5 more bytes>", 1, "left bytes out"),
            ("[\n 2, 0, 2,\n ... 9 more items\n]", 3, "left bytes out"),
            (f"D/Tag: {REQUEST}\nI/chatty: uid=1 identical 2 lines", 2, "left bytes out"),
            (SOCAT.format(">", 9) + " " + REQUEST, 1, "length"),
            (f"[6]\n{REQUEST}", 2, "hex among decimal"),
            (f"Tag: {REQUEST}\nTag: 00 zz", 2, "cannot be read"),
            (f"TX {REQUEST}\nRX hello", 2, "cannot be read"),
            *[(f"{text}\n{REQUEST}", 1, "cannot be read") for text in [
                "[2, 0, 300]", "2 0 2 0 1a 3 1b", r"b'\x02\x0'", r"b'\x02", r"\x02 \x00", "O2 00 02 00 1A",
                "02h 00h 02h", "10:21 " + REQUEST, "<STX><NUL>", "D/Tag: 0x0010 32 0? 4d", "[2,?0, 2, 0, 26]"]],
        ]:
            with self.subTest(capture):
                err = self.decode(capture, status=2)[1]
                told = [each for each in err.splitlines() if each.startswith(f"kbdpanel: line {line}: ")]
                self.assertIn(cause, "".join(told), err)

    def test_a_dump_streams(self):
        decode = self.start_cli("decode")
        decode.child.stdin.write(f"00000000  {REQUEST}  |.......|\r".encode())
        decode.child.stdin.flush()
        self.assertEqual(decode.out.next(), "TX seq 00 version request")


unittest.main()
