"""The forms that scripts depend on."""
import json
import os
import pty
import re
import select
import shlex
import subprocess
import tempfile
import unittest
import xml.etree.ElementTree

from harness import CLI, VENDOR_SCRIPT, Case, frame


class Commands(Case):
    def test_the_main_job_runs_on_a_pty_and_over_tcp(self):
        for args in [(), ("--tcp", "0")]:
            sim = self.start_sim(*args)
            self.main_job(sim, sim.port)

    def test_a_reconnect_voids_only_what_was_typed(self):
        self.till_across_a_reconnect()

    def test_the_first_show_sends_the_vendors_script(self):
        out, err = self.cli("--port", "sim:", "--trace", "show", "0123456789")
        self.assertEqual(out, "")
        self.assertEqual(err.splitlines(), [f"TX 02 00 31 00 1C 8F 2D {VENDOR_SCRIPT} 03 BE", "RX 06",
                                            "RX 02 00 04 00 1C 00 00 03 1B"])

    def test_each_picture_reaches_the_glass(self):
        sim = self.start_sim()
        for args, glass in [
            (("amount", "--", "-0.07"), '"-0.07" yuan'),
            (("amount", "１,２３４．５"), '"1234.50" yuan'),
            (("show", "Err 1", "--icon=w", "--icon", "g", "--yuan"), '"Err 1" yuan g w'),
            (("show", "12.50元"), '"12.50" yuan'),
            (("amount", "-CN¥12.5000"), '"-12.50" yuan'),
            (("show", "3 元 "), '"3" yuan'),
            (("lamp-test",), '"8.8.8.8.8.8.8.8.8.8" yuan signal=4 g w'),
            (("clear",), '""'),
        ]:
            self.cli(*args, env={"KBDPANEL_PORT": sim.port, "LC_ALL": "de_DE.UTF-8"})
            self.assertEqual(sim.out.next(), "glass " + glass)

    def test_each_model_shows_what_its_glass_has(self):
        sim = self.start_sim("--keypad", "jk165")
        port = sim.port + "?keypad=auto"
        self.assertIn("8 cells", self.cli("--port", port, "amount", "1000000", status=2)[1])
        self.assertIn("line 1", self.cli("--port", port, "show", "-", stdin=b"123456789\n1\n", status=2)[1])
        self.cli("--port", port, "amount", "999999.99", "--icon", "tick", "--icon", "W", "--signal", "2")
        self.assertEqual([sim.out.next(), sim.out.next()], ['glass "1"', 'glass "999999.99" w tick'])

    def test_a_line_that_returns_each_request_works(self):
        sim = self.start_sim("--set", "half-duplex=1")
        self.main_job(sim, sim.port)

    def test_decode_knows_the_models_and_the_voice(self):
        script = "2901C0 270101 2A0164 290140 270101 2A0164 290DC0 04000000000000000000 5108 270101 2A0164 290197 2A0164"
        capture = frame("00 A3 0000 01 17") + frame("01 A0 84") + frame("01 A0 0000") + frame("02 1C 8F2D" + script)
        lines = self.cli("decode", "--keypad", "jk165", stdin=capture)[0].splitlines()
        self.assertEqual(lines[:3], ["RX seq 00 key down pay (state 01, code 17)",
                                     "TX seq 01 voice request: phrase paid (4), spoken keys on",
                                     "RX seq 01 voice reply, status 0000"])
        self.assertEqual(lines[-1].strip(), 'glass "7" equals tick')
        last = self.cli("--json", "decode", "--keypad", "jk165", stdin=capture)[0].splitlines()[-1]
        self.assertEqual(json.loads(last)["signs"], ["equals", "tick"])
        self.assertIn("key down plus", self.cli("decode", stdin=capture)[0])

    def test_queries_print_text_or_json(self):
        for args, text, data in [
            (("version",), "KBD_V1.02\n", {"version": "KBD_V1.02"}),
            (("echo", "0x02, 03ff"), "02 03 FF\n", {"data": "02 03 FF"}),
            (("script", "290142 2A010A 280103 270101"), "00 00 00\n", {"data": "00 00 00"}),
            (("script", "290140 270101"), "", {"data": ""}),
        ]:
            self.assertEqual(self.cli("--port", "sim:", *args)[0], text)
            self.assertEqual(json.loads(self.cli("--port", "sim:", "--json", *args)[0]), data)
        self.assertIn("lamp-test", self.cli("--help")[0])

    def test_keys_and_sales_in_json(self):
        sim = self.start_sim()
        till = self.start_cli("--json", "--port", sim.port, "till", "--count=1", "--limit", "50")
        sim.out.until('glass "0"')
        sim.send("5 1 pay cancel 5 0 pay 1 pay")
        self.assertEqual(json.loads(till.out.next()), {"event": "pay", "amount": "50.00", "fen": 5000})
        self.assertIn("above the limit", till.err.next())
        self.assertEqual(till.wait(), 0)

        keys = self.start_cli("--json", "--trace", "--port", sim.port + "?handshake=1", "keys")
        keys.err.until("RX 02")
        sim.send("down pay")
        self.assertEqual(json.loads(keys.out.next()), {"event": "down", "key": "pay", "code": 11, "state": 1})
        sim.send("up 1")
        self.assertEqual(json.loads(keys.out.next()), {"event": "input-lost"})

    def test_show_follows_standard_input_and_keeps_the_glass_refreshed(self):
        sim = self.start_sim()
        show = self.start_cli("--port", sim.port + "?refresh=100", "show", "-")
        show.send("\ufeff1\r\nK\n2")
        self.assertEqual([sim.out.next(), sim.out.next()], ['glass "1"', 'glass "2"'])
        self.assertIn("line 2: 'K'", show.err.next())
        sim.send("restart")
        self.assertEqual([sim.out.next(), sim.out.next()], ["glass off", 'glass "2"'])
        self.assertEqual(show.wait(), 2)

    def test_show_acts_at_once_on_a_line_in_any_encoding_and_with_any_ending(self):
        sim = self.start_sim()
        for encoding, start in [("utf-8", ""), ("gbk", ""), ("utf-16-le", "\ufeff"), ("utf-16-be", "\ufeff"),
                                ("utf-16-le", ""), ("utf-16-be", "")]:
            show = self.start_cli("--port", sim.port, "show", "-")
            for text, glass in [(start + "1\r", '"1"'), ("\n12.50元\r", '"12.50" yuan'), ("2\r\n", '"2"'),
                                ("\r", '""'), ("3\n", '"3"')]:
                show.child.stdin.write(text.encode(encoding))
                show.child.stdin.flush()
                self.assertEqual(sim.out.next(), "glass " + glass, encoding)
            self.assertEqual(show.wait(), 0)

    def test_show_does_not_name_a_gbk_character_as_another(self):
        err = self.cli("--port", "sim:", "show", "-", stdin="1\n失\n你好".encode("gbk"), status=2)[1]
        self.assertRegex(err, r"line 2: .* no seven-segment glyph\n.*line 3: .* no seven-segment glyph")
        self.assertNotIn("U+", err)

    def test_each_command_has_help_with_an_example(self):
        usage = self.cli("help")[0]
        self.assertEqual(usage, self.cli("--help")[0])
        names = re.findall(r"^  ([a-z][a-z-]+) ", usage, re.M)
        self.assertLessEqual({"version", "till", "sim", "help"}, set(names))
        for name in names:
            text = self.cli("help", name)[0]
            self.assertEqual(text, self.cli(name, "--help")[0])
            example = shlex.split(text.split("\nExample: kbdpanel ")[1])
            self.assertIn(name, example)
            self.cli(*example, *[] if "sim:" in example else ["--help"])

    def test_the_devices_bytes_stay_inert(self):
        nasty = 'V"1\\\x1b[2J\n\x7f'
        sim = self.start_sim("--firmware", nasty.encode() + b"\x9b")
        self.assertEqual(self.cli("--port", sim.port, "version")[0], 'V"1\\\\\\x1B[2J\\x0A\\x7F\\x9B\n')
        out = self.cli("--port", sim.port, "--json", "version")[0]
        self.assertEqual(json.loads(out), {"version": nasty + "\x9b"})
        for text in [out, self.cli("--port", sim.port, "doctor")[0],
                     self.cli("--port", sim.port, "--json", "doctor")[0],
                     self.cli("decode", stdin=frame("00 1A 0000" + nasty.encode().hex()))[0]]:
            self.assertRegex(text, r"\A[ -~\n]+\Z")


class Failures(Case):
    def test_bad_input_is_named_and_nothing_is_sent(self):
        for args, cause in [
            (("show", "12345678901"), "does not fit"),
            (("show", "1元2"), "'元' (U+5143)"),
            (("show", "1元元"), "'元' (U+5143)"),
            (("amount", "JP¥500"), "not an amount"),
            (("amount", "$5"), "not an amount"),
            (("help", "versions"), "unknown command"),
            (("show", "\x1b"), "'\\x1B' (U+001B)"),
            (("show", b"\xff"), "UTF-8"),
            (("show", "1", "--signal", "5"), "0 to 4"),
            (("show", "1", "--icon", "x"), "g or w"),
            (("show", "1", "2"), "too many"),
            (("show",), "needs TEXT"),
            (("amount", "12,50"), "comma"),
            (("amount", "1.005"), "two decimals"),
            (("amount", "100000000"), "does not fit"),
            (("echo", "00" * 120), "120 bytes"),
            (("echo", "123"), "not hex"),
            (("script", "2A0101" * 40), "too long"),
            (("script", "290140 2902"), "byte 4"),
            (("version", "--count", "1"), "does not take"),
            (("keys", "--count"), "needs a value"),
            (("till", "--limit", "0"), "above zero"),
            (("--colour", "version"), "unknown option"),
            (("-p", "version"), "unknown option"),
            (("versions",), "unknown command"),
            ((), "no command"),
            (("--port", "tcp:localhost", "version"), "malformed port"),
            (("--port", "sim:?bad=1", "version"), "unknown setting"),
            (("--port", "", "version"), "KBDPANEL_PORT"),
            (("sim", "--set", "drop=x"), "value"),
            (("--port", "sim:?margin=300&retrys=2", "version"), "unknown setting 'retrys'"),
            (("--port", "sim:?retries=101", "version"), "from 0 to 100"),
            (("--port", "sim:?keypad=jk", "till"), "standard, jk138, jk138-b, ok179k, jk165, ok186d or auto"),
            (("--port", "sim:?keys=0D:pay,0D:1", "till"), "given twice"),
            (("decode", "--keypad", "auto"), "standard, jk138, "),
            (("--port", "sim:keypad=jk138?keypad=jk138", "amount", "1000000"), "jk138 has 8 cells"),
        ]:
            out, err = self.cli("--port", "sim:", "--trace", *args, status=2)
            self.assertEqual(out, "")
            self.assertIn(cause, err)
            self.assertNotIn("TX 02", err)

    def test_a_device_failure_says_which(self):
        sim = self.start_sim()
        self.start_cli("--port", sim.port, "till")
        sim.out.until('glass "0"')
        for port, cause in [("/nonexistent/tty", "no such port"), (sim.port, "in use"),
                            ("/dev/null", "not a serial port"), ("sim:mute=1?margin=1", "silent"),
                            ("sim:status=1", "error status (0001)")]:
            for command in [("version",), ("show", "1"), ("till",)]:
                self.assertIn(cause, self.cli("--port", port, *command, status=1)[1])

    def test_an_echo_that_differs_is_printed_and_fails(self):
        master, slave = pty.openpty()
        self.addCleanup(os.close, master)
        self.addCleanup(os.close, slave)
        echo = self.start_cli("--port", os.ttyname(slave) + "?margin=60000", "echo", "01")
        self.assertEqual(os.read(master, 64), frame("00 16 01"))
        os.write(master, frame("00 16 0000 09"))
        self.assertEqual([echo.out.next(), echo.wait()], ["09", 1])

    def test_a_result_that_cannot_be_written_fails(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([CLI, "--port", "sim:", "version"], stdout=full, stderr=subprocess.PIPE)
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"cannot write", done.stderr)


class Doctor(Case):
    def findings(self, port, status=0):
        lines = map(json.loads, self.cli("--port", port, "--json", "doctor", status=status)[0].splitlines())
        return {line.get("check", "port"): line.get("found", line.get("port")) for line in lines}

    def test_it_names_each_firmware_variant(self):
        plain = self.findings("sim:")
        self.assertEqual(plain["port"], "sim:")
        for variant, check, words in [
            ("ack=0", "ack", "no 06"), ("key-cmd=16", "key-report", "command 16"),
            ("key-down=00", "key-polarity", "down is 00"), ("key-down=00", "port", "?key-down=00"),
            ("key-down=AA", "port", "?key-down=AA"), ("scan=1", "key-scan", "read mode"),
            ("read-form=nested", "read-form", "nested"), ("read-form=flat", "read-form", "flat"),
        ]:
            self.assertIn(words, self.findings("sim:" + variant)[check])
            self.assertNotIn(words, plain[check])

    def test_it_finds_each_model(self):
        for name, how in [("jk138", "keys"), ("jk138-b", "keys"), ("ok179k", "version"), ("jk165", "version"),
                          ("ok186d", "version")]:
            for given in ("", "?keypad=standard"):
                found = self.findings(f"sim:keypad={name}{given}")
                self.assertEqual(found["model"], f"{name}, by its {how}")
                self.assertRegex(found["port"], f"[?&]keypad={name}$")
                self.assertEqual(self.findings(found["port"])["port"], found["port"])
        self.assertIn("model's own", self.cli("--port", "sim:keypad=jk138", "doctor", "--learn")[0])

    def test_no_probe_starts_with_a_byte_that_some_firmware_takes_for_its_own(self):
        sent = [line.split() for line in self.cli("--trace", "--port", "sim:", "doctor")[1].splitlines()]
        starts = {int(line[6], 16) for line in sent if line[0] == "TX" and line[5] == "16"}
        self.assertTrue(starts and not starts & set(range(0x50, 0x79)))

    def test_it_names_the_cause_and_offers_no_port_that_would_not_work(self):
        def always_zero(request):
            return frame("00" + request[4:5].hex() + "0000" + request[5:-2].hex())

        for answer, cause in [(always_zero, "all carry sequence number 0"), (bytes, "TX is wired to RX")]:
            master, slave = pty.openpty()
            self.addCleanup(os.close, master)
            self.addCleanup(os.close, slave)
            doctor = self.start_cli("--port", os.ttyname(slave), "doctor")
            while doctor.child.poll() is None:
                if select.select([master], [], [], 0.1)[0]:
                    os.write(master, answer(os.read(master, 256)))
            self.assertEqual(doctor.wait(), 1)
            self.assertIn(cause, "\n".join(iter(doctor.err.lines.get, None)))
            self.assertNotIn("use this port", "\n".join(iter(doctor.out.lines.get, None)))

    def test_it_suggests_the_older_codes_without_sending_them(self):
        port = "sim:version-cmd=10&script-cmd=12"
        err = self.cli("--trace", "--port", port, "doctor", status=1)[1]
        self.assertIn(f"'{port}?version-cmd=10&script-cmd=12'", err)
        self.assertEqual({line.split()[5] for line in err.splitlines() if line[:2] == "TX"}, {"1A", "16"})
        self.findings(port + "?version-cmd=10&script-cmd=12")

    def test_it_lists_the_likely_causes_of_silence(self):
        self.assertIn("not crossed", self.cli("--port", "sim:mute=1?margin=1", "doctor", status=1)[1])

    def test_it_does_not_blame_the_wiring_for_a_keypad_that_answers(self):
        self.assertIn("?margin=", self.cli("--port", "sim:baud=600?margin=1", "doctor", status=1)[1])
        self.assertIn("is heard", self.cli("--port", "sim:status=1", "doctor", status=1)[1])

    def test_without_a_terminal_it_claims_no_look_and_no_key(self):
        found = self.findings(self.start_sim().port)
        self.assertIn("nobody looked", found["full-update"])
        self.assertEqual(found["key"], "needs a terminal")


class Simulator(Case):
    def test_a_slip_presses_nothing_after_it(self):
        sim = self.start_sim()
        till = self.start_cli("--port", sim.port, "till")
        sim.out.until('glass "0"')
        sim.send("1 O 0 pay\ncancel 2 pay\n")
        self.assertIn("line 1: cannot do 'O'", sim.err.next())
        self.assertEqual(till.out.next(), "pay 2.00")

    def test_it_saves_the_glass_and_removes_its_link(self):
        with tempfile.TemporaryDirectory() as folder:
            sim = self.start_sim("--svg", folder + "/glass.svg", "--link", folder + "/port")
            self.assertIn("exists", self.cli("sim", "--link", folder + "/port", status=1)[1])
            self.cli("--port", folder + "/port", "show", "17")
            sim.out.next()
            self.assertEqual(sim.stop(), 0)
            self.assertEqual(os.listdir(folder), ["glass.svg"])
            parts = xml.etree.ElementTree.parse(folder + "/glass.svg").iter()
            self.assertEqual(sum(part.get("fill") == "#1c2418" for part in parts), 2 + 4)


unittest.main()
