"""What a caller asks for, and what it may ask for where."""
