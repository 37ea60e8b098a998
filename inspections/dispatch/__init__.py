"""Giving buildings to a team or a person."""
