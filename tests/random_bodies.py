"""Random safe bodies and conditions over domain predicates."""

from random_terms import (
    LINEAR,
    LOCAL_NUMBER_VARIABLES,
    LOCAL_OTHER_VARIABLES,
    NUMBER_VARIABLES,
    OTHER_VARIABLES,
    RELATIONS,
    Terms,
    atom_text,
    is_number,
)

GLOBAL = {"n": NUMBER_VARIABLES, "s": OTHER_VARIABLES}
LOCAL = {"n": LOCAL_NUMBER_VARIABLES, "s": LOCAL_OTHER_VARIABLES}
_BOUNDS = [
    ["1 <= {0} < 4"],
    ["3 > {0} >= 0"],
    ["0 < {0}", "{0} <= k"],
    ["-1 <= 2*{0} <= 5"],
    ["{0}+1 > 0", "2-{0} >= 0"],
    ["not {0} < 1", "not {0} > 2"],
    ["0 <= {0} <= 3", "{0} != {1}"],
    ["0 <= {0} <= 3", "{0} >= {1}"],
]


class Bodies(Terms):
    """The methods that bind variables add them to `bound`, and take new ones from `names`."""

    def __init__(self, rng):
        super().__init__(rng)
        self.predicates = [("n", "n"), ("m", "nn"), ("s", "s"), ("t", "ns"), ("w", "p")]
        self.predicates += rng.sample([("m", "nnn"), ("_t'", "ssn"), ("'w", "np"), ("z", ""), ("k", "n")], 2)

    def sign(self):
        return self.one_of("", "", "", "not ", "not ", "not not ")

    def variable(self, bound, names, sort, fresh=False):
        unused = [name for name in names[sort] if name not in bound]
        known = [name for name in bound if is_number(name) == (sort == "n")]
        name = self.rng.choice(unused if unused and (fresh or not known or self.chance(0.7)) else known)
        bound += [name] * (name not in bound)
        return name

    def pattern(self, bound, names, sort, known):
        """A term that binds its variables, but for those that are `known`."""
        if self.chance(0.1):
            return "_"
        if sort == "p" and self.chance(0.8):
            form, sorts = self.rng.choice(self.patterns)
            return form.format(*(self.pattern(bound, names, hole, known) for hole in sorts))
        if self.chance(0.08):
            return self.term(known, sort, several=0.3)
        variable = self.variable(bound, names, "n" if sort == "n" else "s")
        return self.rng.choice(LINEAR).format(variable) if sort == "n" and self.chance(0.12) else variable

    def binding_atom(self, bound, names, predicate=None):
        (name, sorts), known = predicate or self.rng.choice(self.predicates), list(bound)
        return atom_text(name, [self.pattern(bound, names, sort, known) for sort in sorts], self.one_of("", "()"))

    def equation(self, bound, names):
        known = list(bound)
        if self.chance(0.3):
            form, sorts = self.rng.choice(self.patterns)
            value = form.format(*(self.term(known, sort) for sort in sorts))
            others = [name for name in known if not is_number(name)]
            if others and self.chance(0.3):
                value, sorts = self.rng.choice(others), "s" * len(sorts)
            pattern = form.format(*(self.pattern(bound, names, sort, known) for sort in sorts))
        elif self.chance(0.2):
            value, pattern = self.term(known), self.variable(bound, names, "s", fresh=True)
        else:
            value = self.several(known) if self.chance(0.5) else self.number(known, 1)
            form = self.rng.choice(LINEAR) if self.chance(0.2) else "{}"
            pattern = form.format(self.variable(bound, names, "n", fresh=self.chance(0.8)))
        forms = ["{0} = {1}", "{1} = {0}"] * 6 + ["{0} == {1}", "not {0} != {1}", "not not {0} = {1}"]
        return self.rng.choice(forms).format(pattern, value)

    def inequalities(self, bound, names):
        other = self.simple_number(bound)
        first = self.variable(bound, names, "n", fresh=True)
        if self.chance(0.25):
            forms = self.one_of(["0 <= {0} < {1} <= 3"], ["0 <= {0}", "0 < {1}", "{0}+{1} <= 2"])
            other = self.variable(bound, names, "n", fresh=True)
        else:
            forms = self.rng.choice(_BOUNDS)
        return [form.format(first, other) for form in forms]

    def loose_pattern(self, bound, sort):
        if sort == "p" and self.chance(0.7):
            form, sorts = self.rng.choice(self.patterns)
            return form.format(*(self.loose_pattern(bound, hole) for hole in sorts)).lstrip("-")
        return "_" if self.chance(0.25) else self.term(bound, sort)

    def test(self, bound):
        if self.chance(0.03):
            return self.one_of("#true", "not #false", "not not #true", "#false", "not #true")
        if self.chance(0.6):
            return self.sign() + self.comparison(bound)
        name, sorts = self.rng.choice(self.predicates)
        return (self.sign() or "not ") + atom_text(name, [self.loose_pattern(bound, sort) for sort in sorts])

    def literals(self, bound, names, binders):
        literals = []
        for _ in range(binders):
            if self.chance(0.72):
                literals.append(self.binding_atom(bound, names))
            else:
                literals += [self.equation(bound, names)] if self.chance(0.7) else self.inequalities(bound, names)
        return literals + [self.test(bound) for _ in range(self.one_of(0, 0, 0, 0, 1, 1, 2))]

    def condition(self, outer):
        """With the variables that are bound under it."""
        bound = list(outer)
        literals = self.literals(bound, LOCAL, self.one_of(0, 1, 1, 1, 2)) or [self.test(bound)]
        self.rng.shuffle(literals)
        return ", ".join(literals), bound

    def domain_atom(self, bound):
        name, sorts = self.rng.choice(self.predicates)
        return atom_text(name, [self.term(bound, sort) for sort in sorts])

    def element(self, function, outer):
        condition, bound = self.condition(outer)
        if not function:
            return (
                f"{self.sign()}{self.domain_atom(bound) if self.chance(0.8) else self.comparison(bound)} : {condition}"
            )
        terms = [self.term(bound, "n" if "sum" in function else "s")]
        terms += [self.term(bound) for _ in range(self.one_of(0, 0, 1, 2))]
        if function == "#count" and self.chance(0.05):
            return f": {condition}"
        return ",".join(terms) + (f" : {condition}" if bound != outer or self.chance(0.7) else "")

    def aggregate(self, bound):
        function = self.one_of("#count", "#count", "#sum", "#sum", "#sum+", "#min", "#max", "")
        elements = [self.element(function, bound) for _ in range(self.one_of(0, 1, 1, 1, 1, 1, 2, 2, 3))]
        core, sort = f"{function} {{ {'; '.join(elements)} }}".lstrip(), "s" if function in ("#min", "#max") else "n"
        left, right = (self.term(bound, sort if self.chance(0.9) else "s", several=0.1) for _ in range(2))
        first, second = self.rng.choices([*RELATIONS, "", ""], k=2)
        if self.chance(0.45):
            variable = self.variable(bound, GLOBAL, sort, fresh=True)
            forms = [f"{variable} = {core}", f"{core} = {variable}", f"{variable} = {core} {second} {right}"]
            return self.rng.choices(forms, [4, 2, 1])[0]
        forms = [f"{left} {first} {core}", f"{core} {second} {right}", f"{left} {first} {core} {second} {right}", core]
        return self.sign() + self.rng.choices(forms, [4, 6, 2, 1])[0]

    def conditional(self, outer):
        condition, bound = self.condition(outer)
        literal = self.domain_atom(bound) if self.chance(0.5) else self.comparison(bound)
        return f"{self.sign()}{literal if self.chance(0.95) else '#false'} : {condition}"

    def body(self, bound):
        """As a list of literals."""
        literals = self.literals(bound, GLOBAL, self.one_of(1, 1, 1, 2, 2, 3))
        if self.chance(0.15):
            literals.append(self.aggregate(bound))
        if self.chance(0.07):
            literals.append(self.conditional(bound))
        return literals

    def joined(self, literals):
        """In any order. A comma would continue a condition."""
        literals = self.rng.sample(literals, len(literals))
        ends = ["; " if " : " in text.rpartition("}")[2] or self.chance(0.1) else ", " for text in literals]
        return "".join(text + end for text, end in zip(literals, ends, strict=True))[:-2]
