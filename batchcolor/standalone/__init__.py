"""One game with no server."""
