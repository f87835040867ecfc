"""Reads the graph and interval files that people have. docs/files.md describes each format."""

from .dataset import Dataset
from .export import coloring_csv, csv_cell
from .options import ReadOptions
from .reading import as_dataset, read

__all__ = ["Dataset", "ReadOptions", "as_dataset", "coloring_csv", "csv_cell", "read"]
