"""Checks strategies and defenses, with the standard library alone and nothing from the search.

A proof folder's `check.py` is made of these modules, so their names must not clash.
"""
