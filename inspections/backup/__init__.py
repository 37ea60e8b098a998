"""The whole installation in one file, which either database and every later release can take."""

from inspections.backup.restoring import restore
from inspections.backup.writing import back_up

__all__ = ["back_up", "restore"]
