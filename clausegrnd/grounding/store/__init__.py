"""Ground terms, atoms and relations as columns of integers. Both engines fill it, and the formula is made from it."""
