"""The damage that is likely where nobody has looked, and the rounds that follow it."""
