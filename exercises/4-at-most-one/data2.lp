exam(logic; algebra).
slot(1..6).
clash(logic,algebra).
