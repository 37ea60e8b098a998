"""The whole installation in one file, which either database and every later release can take."""

from inspections.operations.backup.restoring import restore
from inspections.operations.backup.writing import back_up

__all__ = ["back_up", "restore"]
