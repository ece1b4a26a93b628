"""The Windows build under Wine. $KBDPANEL_EXE is its command; $KBDPANEL plays the keypad."""
import os
import unittest

from harness import Case


class Wine(Case):
    command = ["wine", os.environ["KBDPANEL_EXE"]]

    def test_the_main_job_runs_over_tcp(self):
        sim = self.start_sim("--tcp", "0")
        self.main_job(sim, sim.port)

    def test_it_reconnects(self):
        self.till_across_a_reconnect()

    def test_its_own_simulator_serves_a_program(self):
        sim = self.start_cli("sim")
        sim.port = sim.out.next()
        self.main_job(sim, sim.port)
        sim.send("quit")
        self.assertEqual(sim.wait(), 0)

    def test_standard_input_is_read_as_bytes(self):
        sim = self.start_sim("--tcp", "0")
        self.cli("--port", sim.port, "show", "-", stdin=b"1\r\n2\r\n")
        self.assertEqual([sim.out.next(), sim.out.next()], ['glass "1"', 'glass "2"'])
        self.assertEqual(self.cli("decode", stdin=bytes.fromhex("020002001A031B"))[0], "TX seq 00 version request\n")

    def test_errors_name_their_cause(self):
        self.assertIn("'元' (U+5143)", self.cli("--port", "sim:", "show", "1元", status=2)[1])
        sim = self.start_sim("--tcp", "0")
        sim.stop()
        self.assertIn("refused", self.cli("--port", sim.port, "version", status=1)[1])


unittest.main()
