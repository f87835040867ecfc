"""Players at the other end of an HTTP connection."""
