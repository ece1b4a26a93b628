"""Has sigrok's decoders read the pin traces: test_sigrok.py SIGROK_CLI RECORD_TRACES

The models and the drivers could share a mistake about bit order or clock edges; the decoders
cannot. The expected bytes are what the datasheets prescribe for the calls in record_traces.c.
"""
import os
import subprocess
import sys
import tempfile
import unittest

SIGROK, RECORDER = map(os.path.abspath, sys.argv[1:3])
SPI = "spi:clk=CLK:mosi=DIO:miso=DOUT:cs=STB:cpol=1:cpha=1:bitorder=lsb-first"
WRITES = ["40", "C1 06 5B", "44", "C2 4F", "C3 01"]


def clear(size):
    return ["40", "C0" + " 00" * size]


def i2c(command, data):
    """A TM1650 command is an I2C address and direction. The host ends a read with no ACK."""
    way = "read" if command & 1 else "write"
    return ["Start", way.title(), f"Address {way}: {command >> 1:02X}", "ACK",
            f"Data {way}: {data:02X}", "NACK" if command & 1 else "ACK", "Stop"]


class Traces(unittest.TestCase):
    maxDiff = None

    @classmethod
    def setUpClass(cls):
        cls.folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(cls.folder.cleanup)
        subprocess.run([RECORDER], cwd=cls.folder.name, check=True)

    def decode(self, chip, decoder=SPI, rows="spi=mosi-transfer"):
        command = [SIGROK, "-I", "vcd", "-i", chip + ".vcd", "-P", decoder, "-A", rows]
        output = subprocess.check_output(command, cwd=self.folder.name, text=True)
        return [line.split(": ", 1)[1] for line in output.splitlines()]

    def test_tm1721_decodes_as_spi(self):
        self.assertEqual(self.decode("tm1721"), [
            "3F", *clear(16), "97", *WRITES, "93", "42 00 00 E0", "43 03", "45", "C2 2A", "9B",
            "83"])

    def test_tm1649_decodes_as_spi(self):
        self.assertEqual(self.decode("tm1649"), [
            *clear(16), "8F", *WRITES, "8B", "42 77 77 77 F7", "83"])

    def test_nt5285_decodes_as_spi_and_answers_on_its_own_line(self):
        self.assertEqual(self.decode("nt5285"), [
            "02", *clear(14), "8F", *WRITES, "8B", "42 FF FF FF FF FF", "83"])
        self.assertEqual(self.decode("nt5285", rows="spi=miso-transfer")[-2], "FF C0 C2 C0 C0 C0")

    def test_tm1650_decodes_as_i2c(self):
        frames = [(0x68, 0x00), (0x6A, 0x00), (0x6C, 0x00), (0x6E, 0x00), (0x48, 0x01),
                  (0x6A, 0x06), (0x6C, 0x5B), (0x6C, 0x4F), (0x6E, 0x01), (0x48, 0x41),
                  (0x4F, 0x65), (0x48, 0x45), (0x48, 0x40)]
        self.assertEqual(self.decode("tm1650", "i2c:scl=CLK:sda=DIO", "i2c=addr-data:warnings"),
                         [line for frame in frames for line in i2c(*frame)])


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
