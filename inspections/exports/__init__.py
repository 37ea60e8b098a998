"""A list of buildings as a file, made piece by piece so that memory does not grow with it."""

from inspections.exports.download import FORMATS, export_response

__all__ = ["FORMATS", "export_response"]
