"""What every other room needs: errors, limits, pydantic bases and text files."""
