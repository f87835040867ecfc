"""Graph formats that say what they are, and so need no guess."""
