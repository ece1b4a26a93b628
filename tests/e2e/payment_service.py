"""A stand-in for a payment service, which behaves as doc/payments.md says.

Run by itself, it prints its port and follows the real time. Each customer then pays after 6 s.

It also keeps the time for the programs that have kill_points.c. A second passes whenever one of
them looks at its clock, after all requests are served, so a busy machine changes no timing.
"""
import collections
import contextlib
import dataclasses
import math
import select
import socket
import struct
import threading
import time
from typing import Optional

NEVER = math.inf
FINAL = ("paid", "declined", "closed")


@dataclasses.dataclass
class Fate:
    """What becomes of one order. Times are seconds after its charge or open was sent."""

    arrives: float = 0  # Until then that request is on its way, and the order is missing.
    pays: float = 0
    declined: bool = False
    closes: float = 0  # A QR order cannot be closed sooner.
    retries: int = 0  # So many reversals must be repeated.
    reverses: float = NEVER  # Such a reversal still takes effect, so long after it came.
    pays_at_the_end: bool = False  # The customer pays just before the first reversal or close.
    slow: float = 0  # Each answer takes so long.
    says: Optional[str] = None  # These bytes replace each answer.


@dataclasses.dataclass
class Order:
    fate: Fate
    fen: int
    sent_at: float
    state: str = "missing"
    told: str = ""  # its state at the last query
    refunded: bool = False
    reversed_at: float = NEVER  # when a reversal that is under way will take effect

    def reverse(self) -> None:
        self.reversed_at = NEVER
        if self.state in ("waiting", "paid"):
            self.state, self.refunded = "closed", self.state == "paid"

    def is_settled(self) -> bool:
        lost = self.state == "missing" and self.fate.arrives == NEVER
        return lost or (self.state in FINAL and self.reversed_at == NEVER)


class Service:
    def __init__(self, *fates: Fate) -> None:
        """New orders get these fates in turn. After those, each is paid at once."""
        self.fates = collections.deque(fates)
        self.orders: dict[str, Order] = {}
        self.requests: list[tuple[float, str, str]] = []  # the time, the verb and the order
        self.broken_rules: list[str] = []
        self.events: list[int] = []  # of the programs' tills
        self.now, self.stands_at, self.down_until = 0, NEVER, 0.0
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        self.clocks: list[socket.socket] = []
        self.clients: list[socket.socket] = []
        self.answers: list[tuple[float, socket.socket, str]] = []
        self.running = True
        self.thread = threading.Thread(target=self.run, daemon=True)
        self.thread.start()

    def new_clock(self) -> socket.socket:
        ours, theirs = socket.socketpair()
        self.clocks.append(ours)
        return theirs

    def taken(self) -> list[int]:
        return [order.fen for order in list(self.orders.values()) if order.state == "paid"]

    def verbs(self) -> list[str]:
        return [verb for _, verb, _ in self.requests]

    def is_settled(self) -> bool:
        return all(order.is_settled() for order in list(self.orders.values()))

    def stop(self) -> None:
        self.running = False
        self.thread.join()
        for end in [self.listener, *self.clocks, *self.clients, *(client for _, client, _ in self.answers)]:
            end.close()

    def update(self, order: Order) -> None:
        age = self.now - order.sent_at
        if order.state == "missing" and age >= order.fate.arrives:
            order.state = "waiting"
        if order.state == "waiting" and age >= order.fate.pays:
            order.state = "declined" if order.fate.declined else "paid"
        if self.now >= order.reversed_at:
            order.reverse()

    def reverse(self, order: Order) -> Optional[str]:
        if self.now - order.sent_at < 15:
            self.broken_rules.append("a reversal came within 15 s of the charge")
        if order.told not in ("waiting", "missing"):
            self.broken_rules.append(f"a reversal came after the query's answer {order.told!r}")
        if order.fate.retries:
            order.fate = dataclasses.replace(order.fate, retries=order.fate.retries - 1)
            order.reversed_at = self.now + order.fate.reverses
            return "retry"
        order.reverse()
        return None

    def answer(self, verb: str, number: str, fen: int) -> tuple[float, str]:
        """Returns how long the answer takes, and its bytes."""
        if len(number) > 32:
            self.broken_rules.append(f"{number} is too long")
        known = self.orders.get(number)
        if verb in ("charge", "open") and (not known or known.state == "missing"):
            self.orders[number] = Order(self.fates.popleft() if self.fates else Fate(), fen, self.now)
        order = self.orders.get(number)
        if not order:
            return 0, "missing\n"
        self.update(order)
        if verb in ("charge", "open") and order.state == "missing":
            return NEVER, ""
        if verb in ("reverse", "close") and order.state == "waiting" and order.fate.pays_at_the_end:
            order.state = "paid"
        if verb == "query":
            order.told = order.state
        if verb == "close" and order.state == "waiting" and self.now - order.sent_at >= order.fate.closes:
            order.state = "closed"
        word = (verb == "reverse" and self.reverse(order)) or order.state
        return order.fate.slow, word + "\n" if order.fate.says is None else order.fate.says

    def serve(self) -> None:
        while readable([self.listener]):
            self.clients.append(self.listener.accept()[0])
        for client in readable(self.clients):
            self.clients.remove(client)
            words, delay, text = receive(client, 100).decode().split(), 0.0, ""
            if words and self.now >= self.down_until:
                delay, text = self.answer(words[0], words[1], int(words[2]))
                self.requests.append((self.now, words[0], words[1]))
            self.answers.append((self.now + delay, client, text))
        for due in [answer for answer in self.answers if answer[0] <= self.now]:
            self.answers.remove(due)
            with due[1] as client, contextlib.suppress(OSError):
                client.sendall(due[2].encode())

    def tell_time(self, clock: socket.socket) -> None:
        event = receive(clock, 1)
        if not event:
            self.clocks.remove(clock)
            return clock.close()
        self.events += filter(None, event)
        self.now += self.now < self.stands_at and not self.clients
        for order in self.orders.values():
            self.update(order)
        with contextlib.suppress(OSError):
            clock.sendall(struct.pack("q", self.now * 1000))

    def run(self) -> None:
        while self.running:
            ready = readable([self.listener, *self.clients, *self.clocks], 50)
            self.serve()
            for clock in set(ready) & set(self.clocks):
                self.tell_time(clock)


def readable(sockets: list[socket.socket], timeout_ms: int = 0) -> list[socket.socket]:
    poll = select.poll()
    for end in sockets:
        poll.register(end, select.POLLIN)
    ready = dict(poll.poll(timeout_ms))
    return [end for end in sockets if end.fileno() in ready]


def receive(end: socket.socket, size: int) -> bytes:
    with contextlib.suppress(ConnectionError):
        return end.recv(size)
    return b""


if __name__ == "__main__":
    service = Service(*[Fate(pays=6)] * 1000)
    print(f"export PAYMENTS_PORT={service.port}", flush=True)
    while True:
        time.sleep(1)
        service.now += 1
