from qring.primality._verdict import Status, Verdict

__all__ = ["Status", "Verdict"]
