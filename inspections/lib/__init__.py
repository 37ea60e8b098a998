"""Helpers that know no table."""
