"""The job queue, its runner and its sweeper."""
