"""Finds players, wherever they are, and loads them."""
