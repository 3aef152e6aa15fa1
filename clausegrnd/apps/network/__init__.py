"""Queries on biochemical networks, after CP(BioNet) by Dooms, Deville and Dupont."""
