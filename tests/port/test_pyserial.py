"""pyserial takes no lock by default."""
import termios
import unittest

import serial
from harness import Case


class Pyserial(Case):
    def test_a_port_that_pyserial_has_first_is_in_use_and_left_as_it_is(self):
        port = self.start_sim().port
        with serial.Serial(port, 19200) as first:
            before = termios.tcgetattr(first.fd)
            self.assertIn("in use", self.cli("--port", port, "version", status=1)[1])
            self.assertEqual(termios.tcgetattr(first.fd), before)
        self.assertEqual(self.cli("--port", port + "?margin=5000", "version")[0], "KBD_V1.02\n")


unittest.main()
