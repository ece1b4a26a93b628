"""examples/firmware.c on QEMU's Cortex-M0, against the simulator. $FIRMWARE is the image."""
import os
import unittest

from harness import Case


class Firmware(Case):
    def test_it_makes_a_sale_over_its_uart(self):
        for keypad, total, paid in [("standard", '"___ 12.50" yuan', '"PAId 12.50" yuan'),
                                    ("jk165", '"___ 12.50"', '"Pd 12.50" tick')]:
            sim = self.start_sim("--tcp", "0", "--keypad", keypad)
            board = self.start("qemu-system-arm", "-M", "microbit", "-nodefaults", "-display", "none",
                               "-semihosting", "-kernel", os.environ["FIRMWARE"], "-serial", sim.port + ",nodelay=on")
            sim.out.until('glass "0"')
            sim.send("5 times 2 dot 5 pay")
            self.assertEqual(board.err.until("charge"), "charge 1250")
            print(keypad, board.err.next())
            sim.out.until("glass " + paid)
            self.assertIn("glass " + total, sim.out.seen)
            board.stop()


unittest.main()
