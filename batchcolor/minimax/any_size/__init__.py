"""The most colors that can be forced with any number of vertices."""
