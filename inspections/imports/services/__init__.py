"""Writes what inspections.imports.readers has read. Every step can be run again without harm."""
