"""Backups that restore into SQLite or PostgreSQL, under this release or a later one."""
