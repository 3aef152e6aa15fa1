"""Replaces what a format or a solver lacks by what it has. New variables come last, so models carry back by a cut."""
