"""Whether this process is fit to write: its disk, its clock and its rule files."""
