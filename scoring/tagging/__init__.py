"""The tag policy. All of it is ours: no paper maps scores to colours."""
