"""Buildings and inspections as files, made piece by piece so that memory does not grow."""
