"""Players in other processes, and the transports that reach them."""
