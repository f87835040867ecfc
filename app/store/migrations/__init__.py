"""Alembic migrations, which `Database` runs when it opens an older database."""
