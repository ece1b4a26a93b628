"""One capture, as many programs would save it."""
import json
import subprocess
import unittest

from harness import CLI, VENDOR_SCRIPT, Case, frame

TRAFFIC = [
    ("TX", frame("00 1A")),
    ("RX", b"\x06" + frame("00 1A 0000" + b"KBD_V1.02".hex())),
    ("TX", frame("01 1C 8F2D" + VENDOR_SCRIPT)),
    ("RX", b"\x06" + frame("01 1C 0000")),
    ("RX", frame("00 A3 0000 0113")),
    ("TX", frame("02 16 0104")),
    ("RX", frame("02 16 0000 0104")),
    ("RX", frame("01 16 0000 0013")),
]
EXPLAINED = """\
TX seq 00 version request
RX seq 00 version reply, status 0000: KBD_V1.02
TX seq 01 script request
     write 0C
     STB high
     wait 100 us
     write 40
     STB high
     wait 100 us
     write C0 00 5F 50 3D 79 72 6B 6F 53 7F 7B 00
     STB high
     wait 100 us
     write 97
     STB high
     glass "0123456789"
RX seq 01 script reply, status 0000
RX seq 00 key down backspace (state 01, code 13)
TX seq 02 echo request: 01 04
RX seq 02 echo reply, status 0000: 01 04
RX seq 01 key up backspace (state 00, code 13)
"""
RAW = b"".join(data for _, data in TRAFFIC)


def saved(tx, rx, spell=lambda data: data.hex(" ").upper(), end="\n"):
    return "".join((tx if way == "TX" else rx).format(spell(data)) + end for way, data in TRAFFIC)


SSCOM = saved("[10:21:07.120]发→◇{} □", "[10:21:07.133]收←◆{} ", end="\r\n")


class Decode(Case):
    def test_every_form_gives_the_same_explanation(self):
        forms = {
            "raw": RAW,
            "one line": RAW.hex(),
            "split anywhere": "\n".join(RAW[i:i + 5].hex(" ") for i in range(0, len(RAW), 5)),
            "C array": saved("{{{}}},", "{{{}}},", lambda data: ", ".join(map(hex, data))),
            "dashes": saved("{}", "{}", lambda data: data.hex("-")),
            "colons": saved("{}", "{}", lambda data: data.hex(":")),
            "labels": saved("TX: {}", "rx:{}", end="\r\n"),
            "bare times": saved("2026-12-20 10:21:07.120 Send: {}", "10:21:07:120 [RECV] {}", end="\r"),
            "headers": saved("[2026-12-20 10:21:07.120]# SEND HEX>\n{}\n", "[10:21:07]# RECV HEX>\n{}\n"),
            "colours and padding": saved("\x1b[1;32mTX {}\x1b[0m", "RX {}\0"),
            "English": saved("[10:21:07.120]OUT→◇{} □", "[info] IN←◆{}"),
            "counts": saved("# SEND HEX/7 >>>\n{}", "# RECV HEX/11 <<<\n{}"),
            "time last": saved("{} [2026-12-20 10:21:07.120]", "{}[10:21:07]"),
            "BOM": "\ufeff" + saved("{}", "{}"),
            "title": "Capture of 2026-12-20, face 02 00\n\n" + saved("TX {}", "RX {}"),
            "Chinese title": ("串口收发记录 2026\r\n" + SSCOM).encode("gbk"),
        }
        for encoding in ["utf-8", "utf-8-sig", "gbk", "utf-16", "utf-16-le", "utf-16-be"]:
            forms[encoding] = SSCOM.encode(encoding)
        for name, form in forms.items():
            with self.subTest(name):
                out, err = self.cli("decode", stdin=form if isinstance(form, bytes) else form.encode())
                self.assertEqual(out, EXPLAINED)
                self.assertEqual(err, "kbdpanel: line 1: not hex; taken for a title\n" * ("title" in name))

    def test_it_reads_our_own_trace(self):
        trace = self.cli("--port", "sim:", "--trace", "amount", "128.5")[1]
        found = [json.loads(line) for line in self.cli("--json", "decode", stdin=trace.encode())[0].splitlines()]
        self.assertEqual([(f["text"], f["yuan"]) for f in found if f["type"] == "glass"], [("128.50", True)])

    def test_a_bad_frame_gets_its_expected_lrc(self):
        self.assertEqual(self.cli("decode", stdin=b"FF 02 0002 00 1A 03 11 02 00 06")[0],
                         "?? not a frame: FF\n?? seq 00 bad LRC 11, expected 1B: 02 00 02 00 1A 03 11\n"
                         "?? not a frame: 02 00 06\n")

    def test_what_cannot_be_read_is_reported_by_line(self):
        for line in ["02 00 0", "02 00 zz", "00000010: 0200 0200", "00000010  02 00",
                     "[02 00 02 00 1A 03 1B] ok", "日期 2026"]:
            out, err = self.cli("decode", stdin=f"020002001A031B\n\n{line}\n020002001A031B".encode(), status=2)
            self.assertEqual(out, "TX seq 00 version request\n" * 2)
            self.assertIn("line 3:", err)
        self.assertIn("no bytes", self.cli("decode", status=2)[1])
        self.assertIn("cannot open", self.cli("decode", "/nonexistent", status=1)[1])
        self.assertIn("cannot read", self.cli("decode", "/", status=1)[1])

    def test_it_streams(self):
        decode = self.start_cli("decode")
        decode.send("TX 02 00 02 00 1A 03 1B")
        self.assertEqual(decode.out.next(), "TX seq 00 version request")

    def test_one_endless_line_takes_no_more_memory(self):
        with subprocess.Popen([CLI, "decode"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as decode:
            peaks = []
            for megabytes in (1, 10):
                decode.stdin.write(frame("00 16" + "55" * 100).hex().encode() * 5000 * megabytes)
                with open(f"/proc/{decode.pid}/status") as status:
                    peaks += [int(line.split()[1]) for line in status if line.startswith("VmHWM")]
        self.assertEqual(decode.returncode, 0)
        self.assertLess(peaks[1] - peaks[0], 1024)


unittest.main()
