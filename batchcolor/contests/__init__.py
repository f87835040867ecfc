"""Contests, in which entrants play from their own machines and the standings last."""
