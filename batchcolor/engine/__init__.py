"""Seats the players of a request, scores their game, and verifies a transcript."""
