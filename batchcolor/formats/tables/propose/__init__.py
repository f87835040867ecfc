"""Step 1: looks at the headings and cells, and proposes options. Every guess is made here."""
