"""Searches for the input on which one algorithm does worst."""
