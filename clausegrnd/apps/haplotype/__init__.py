"""Haplotype inference by pure parsimony."""
