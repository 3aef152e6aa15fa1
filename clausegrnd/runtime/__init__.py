"""Worker processes, limits and progress."""
