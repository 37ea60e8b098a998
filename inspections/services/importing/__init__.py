"""Writes what inspections.registers has read. Every step can be run again without harm."""
