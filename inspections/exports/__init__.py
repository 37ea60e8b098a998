"""A list of buildings as a file, made piece by piece so that memory does not grow with it."""
