"""The database. Every write is one transaction, durable when the call returns."""
