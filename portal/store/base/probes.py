"""What a process writes, and deletes again, to learn whether there is room to write."""

from portal.store.base.rows import Row


class Probe(Row, table=True):
    __tablename__ = "probes"
    PREFIX = "probe"

    filler: bytes
