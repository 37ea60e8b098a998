"""The whole installation in one file, which either database and every later release can take."""
