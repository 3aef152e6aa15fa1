"""Random programs that are rich in their domain part: joins, arithmetic, comparisons, and terms of every kind."""

import random

NUMBERS = ["-2", "0", "1", "1", "2", "2", "3", "4", "k"]
FLAT = [*NUMBERS, "a", "b", "_c'", '"a"', '"1"', '"é, n(1). %"', r'"\\"', r'"\"),\n"']
NESTED = [*FLAT, "f(1)", "f(a,(1,))", "(1,2)", "(2,)", "()", "-a", "-f(1)", "t(1,2)", "#inf", "#sup", "f(k)"]
COMPARISONS = ["=", "=", "!=", "<", "<=", ">", ">="]


class Writer:
    """Predicates n and m hold numbers; s and t hold anything. Variables X, Y, Z, I and J are numbers, A to D not."""

    def __init__(self, rng):
        self.rng = rng
        self.symbols = rng.sample(rng.choice([FLAT, NESTED]), 5)
        self.predicates = [("n", "n"), ("m", "nn"), ("m", "nnn"), ("s", "s"), ("t", "ns"), ("t", "ssn")]

    def chance(self, probability):
        return self.rng.random() < probability

    def facts(self):
        for name, sorts in self.predicates:
            yield f"#defined {name}/{len(sorts)}."
            for _ in range(self.rng.choice([0, *range(2, 6)]) * len(sorts)):
                arguments = [self.rng.choice(NUMBERS if sort == "n" else self.symbols) for sort in sorts]
                yield f"{name}({self.rng.choice([',', ', ']).join(arguments)}).{self.rng.choice(['', '', ' % n(9).'])}"
        yield self.rng.choice(["", "n(5..6).", "m(7,k+1).", "n(7;8)."])

    def number(self, bound, depth=2):
        simple = [name for name in bound if name in "XYZIJ"] * 4 + NUMBERS
        if not depth or self.chance(0.6):
            return self.rng.choice([*bound, "a"] if self.chance(0.005) else simple)
        left, right = self.number(bound, depth - 1), self.number(bound, depth - 1)
        forms = [
            "{}+{}",
            "{}+{}",
            "{}- {}",
            "{}*{}",
            "{}/2",
            "{}/(-3)",
            "{}\\3",
            "{}&{}",
            "{}?{}",
            "{}^{}",
            "- {}",
            "~{}",
        ]
        form = self.rng.choice(["{}/{}", "{}**2"] if self.chance(0.03) else [*forms, "|{}|"])
        return f"({form.format(left, right)})"

    def term(self, bound, sort="s"):
        if sort == "n" or self.chance(0.3):
            return f"{self.number(bound, 0)}..{self.number(bound, 0)}" if self.chance(0.04) else self.number(bound)
        if self.chance(0.1):
            return self.rng.choice(["f({})", "({},{})", "({},)"]).format(self.term(bound), self.term(bound))
        return self.rng.choice([*bound] * 3 + self.symbols)

    def conjunction(self, outer, names, sizes):
        bound, literals = list(outer), []
        for _ in range(self.rng.choice(sizes)):
            if self.chance(0.75):
                name, sorts = self.rng.choice(self.predicates)
                known, arguments = list(bound), []
                for sort in sorts:
                    variable = self.rng.choice(names[sort])
                    arguments.append(self.rng.choice([variable] * 6 + ["_", self.term(known, sort)]))
                    bound += [variable] * (arguments[-1] == variable)
                literals.append(f"{name}({','.join(arguments)})")
            else:
                value = self.rng.choice([self.number(bound), f"{self.number(bound, 0)}..{self.number(bound, 1)}"])
                bound.append(self.rng.choice(names["n"]))
                literals.append(self.rng.choice(["{0} = {1}", "{1} = {0}"]).format(bound[-1], value))
        literals += [self.test(bound) for _ in range(self.rng.choice([0, 0, 1, 1, 2]))]
        self.rng.shuffle(literals)
        return ", ".join(literals) or "#true", bound

    def test(self, bound):
        sign, terms = self.rng.choice(["", "", "not ", "not not "]), [self.term(bound) for _ in range(4)]
        if self.chance(0.35):
            name, sorts = self.rng.choice(self.predicates)
            arguments = ["_" if self.chance(0.3) else self.term(bound, sort) for sort in sorts]
            return f"{sign or 'not '}{name}({','.join(arguments)})"
        first, second = self.rng.choice(COMPARISONS), self.rng.choice(COMPARISONS)
        forms = [f"{{}} {first} {{}}"] * 4 + [f"({{}},{{}}) {first} ({{}},{{}})", f"{{}} {first} {{}} {second} {{}}"]
        return sign + self.rng.choice(forms).format(*terms)

    def body(self):
        return self.conjunction([], {"n": "XYZ", "s": "AB"}, [1, 2, 2, 3])

    def domain_rule(self, number):
        body, bound = self.body()
        fresh = (f"d{number}", self.rng.choice(["n", "s", "nn", "ns"]))
        name, sorts = self.rng.choice(self.predicates) if self.chance(0.15) else fresh
        arguments = [self.term(bound, sort) for sort in sorts]
        if name != fresh[0]:  # the rule may be recursive, and must end
            arguments = [
                f"({self.number(bound)})\\5" if sort == "n" else self.rng.choice(self.symbols) for sort in sorts
            ]
        self.predicates += [fresh] * 2 * (name == fresh[0] and self.chance(0.9))
        return f"{name}({','.join(arguments)}) :- {body}."

    def atom(self, bound):
        arguments = [self.term(bound) for _ in range(self.rng.choice([0, 1, 1, 2]))]
        arguments += [f"2147483645+{self.number(bound, 0)}"] * self.chance(0.02)
        return self.rng.choice("pq") + f"({','.join(arguments)})" * bool(arguments)

    def disjunct(self, bound):
        if self.chance(0.7):
            return self.rng.choice(["", "-"]) + self.atom(bound)
        condition, inner = self.conjunction(bound, {"n": "IJX" if "X" in bound else "IJ", "s": "CD"}, [0, 1, 1, 2])
        return f"{self.rng.choice(['', '-'])}{self.atom(inner).replace('..', '+')} : {condition}"

    def rule(self):
        body, bound = self.body()
        head = " | ".join(self.disjunct(bound) for _ in range(self.rng.choice([2, 2, 3])))
        others = [
            f"{{ {self.disjunct(bound).lstrip('-')} }} :- {body}.",
            f":~ {body}, -{self.atom(bound)}. [{self.number(bound)}@1,{self.term(bound)}]",
            f"#show g({self.term(bound)}) : {body}, -{self.atom(bound)}.",
            "#show {}/{}.".format(*[(name, len(sorts)) for name, sorts in self.predicates][-1]),
        ]
        return f"{head} :- {body}." if self.chance(0.7) else self.rng.choice(others)


def random_rules(seed):
    writer = Writer(rng := random.Random(seed))
    lines = [f"#const k = {rng.choice(['2', '1+2'])}.", *writer.facts()]
    if writer.chance(0.5):
        rng.shuffle(lines)
    lines += [writer.domain_rule(number) for number in range(rng.randint(0, 3))]
    return "\n".join(lines + [writer.rule() for _ in range(rng.randint(1, 4))])
