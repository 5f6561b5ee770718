"""What a laboratory's bindings file imports. These names are public."""

from tcdsl.bench.bindings import action, bench, check, reading
from tcdsl.bench.interface import Bench, Start

__all__ = ["Bench", "Start", "action", "bench", "check", "reading"]
