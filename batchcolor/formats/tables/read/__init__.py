"""Step 2: applies one complete set of options. Nothing here knows what a heading means."""
