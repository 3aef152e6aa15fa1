"""The grammars that clingo does not read: gringo 3 and infix formulas. Each becomes modern program text."""
