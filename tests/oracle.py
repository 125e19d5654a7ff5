"""PARI, the independent system that the tests compare with."""

import signal

_handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGALRM)}

from cypari import pari  # noqa: E402

for _number, _handler in _handlers.items():  # importing cypari replaces them
    signal.signal(_number, _handler)

pari.allocatemem(1 << 26, 1 << 31, silent=True)
