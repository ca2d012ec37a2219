"""Simulated stations that go through the real upload path."""
