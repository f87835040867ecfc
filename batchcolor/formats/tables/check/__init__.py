"""Step 3: vetoes a reading that would mislead, and warns of what one leaves out."""
