"""Tools to debug, compare and teach encodings. They answer in terms of the source."""
