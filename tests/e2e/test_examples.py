"""The examples do what they say. $EXAMPLES is where they were built."""
import os
import unittest

from harness import Case


def example(name):
    return os.path.join(os.environ["EXAMPLES"], name)


class Plain(Case):
    def test_show_amount(self):
        sim = self.start_sim()
        self.assertEqual(self.start(example("show_amount"), sim.port, "128.5").wait(), 0)
        self.assertEqual(sim.out.next(), 'glass "128.50" yuan')

    def test_till(self):
        sim = self.start_sim()
        till = self.start(example("till"), sim.port)
        sim.out.until('glass "0"')
        sim.send("dot 1 plus dot 2 pay")
        self.assertEqual(till.out.next(), "charge 30 fen")
        sim.out.until('glass "PAId 0.30"')

    def test_sim_test(self):
        self.assertEqual(self.start(example("sim_test")).out.next(), "KBD_V1.02 charged 1250 fen and shows 12.50")


class EventLoop(Case):
    def test_glib_carries_on_across_a_reconnect(self):
        sim = self.start_sim("--tcp", "0")
        loop = self.start(example("glib_loop"), sim.port + "?refresh=0")
        for key in "78":
            self.assertEqual(loop.out.next(), "online; the version has 9 bytes")
            sim.send(key)
            self.assertEqual(loop.out.next(), "key " + key)
            sim.out.until(f'glass "{key}"')
            sim.stop()
            self.assertEqual(loop.out.next(), "offline")
            sim = self.start_sim("--tcp", sim.port.split(":")[2])
            self.assertEqual(sim.out.next(), f'glass "{key}"')
        loop.out.until("online")
        sim.send("cancel")
        self.assertEqual(loop.wait(), 0)


unittest.main()
