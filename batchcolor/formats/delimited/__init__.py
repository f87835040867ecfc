"""Tables of edges or intervals, as people and spreadsheets save them."""

from .readers import read_bed, read_table

__all__ = ["read_bed", "read_table"]
