"""Importing registers of buildings, districts and paper forms."""
