"""Reading and spoiling journals from outside, as docs/formats.md describes them."""

import contextlib
import json
import sqlite3
import zlib


def execute(path, statement, *values):
    with contextlib.closing(sqlite3.connect(path)) as database, database:
        return database.execute(statement, values).fetchall()


def records(path):
    return [
        record for (text,) in execute(path, "SELECT records FROM chunks ORDER BY start") for record in json.loads(text)
    ]


def forge(path, change):
    """Replace each record by ``change(record)``, or drop it for None, and make the checksums fit."""
    for start, stop, text in execute(path, "SELECT start, stop, records FROM chunks"):
        text = json.dumps([new for new in map(change, json.loads(text)) if new is not None])
        checksum = zlib.crc32(f"{start} {stop} {text}".encode())
        execute(path, "UPDATE chunks SET records = ?, checksum = ? WHERE start = ?", text, checksum, start)
