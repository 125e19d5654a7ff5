"""Long searches that run in chunks, on local cores or a cluster, and resume from a journal.

Every search takes these keywords:

- ``journal``: the path of a file that records each finished chunk. Running the search again resumes it.
- ``executor``: any ``concurrent.futures.Executor``, or a Dask ``Client``. The default is the local cores.
- ``workers``: how many local cores to use, or how many chunks the executor can run at once.
- ``timeout``: the seconds after which it raises ``TimeLimitError``. The journal keeps every chunk that has finished.
"""

from qring.sweeps._agrawal import AgrawalReport, agrawal, agrawal_report
from qring.sweeps._class_numbers import class_numbers
from qring.sweeps._log import export_log
from qring.sweeps._mersenne import mersenne_exponents
from qring.sweeps._pseudoprimes import pseudoprimes
from qring.sweeps._trinomials import trinomials
from qring.sweeps._verify import JournalReport, looks_like_journal, verify

__all__ = [
    "AgrawalReport",
    "JournalReport",
    "agrawal",
    "agrawal_report",
    "class_numbers",
    "export_log",
    "looks_like_journal",
    "mersenne_exponents",
    "pseudoprimes",
    "trinomials",
    "verify",
]
