exam(logic; algebra; biology).
slot(1..3).
clash(logic,algebra).
