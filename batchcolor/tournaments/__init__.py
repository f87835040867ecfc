"""Tournaments: every algorithm against every adversary, on the same seeds."""
