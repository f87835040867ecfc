"""Solves small games exactly: what no algorithm can avoid."""
