"""Graph structures and the kernels on them. Nothing here knows of a game."""
