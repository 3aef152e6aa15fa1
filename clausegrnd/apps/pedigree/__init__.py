"""Mendelian errors: finding, explaining, weighing and correcting them."""
