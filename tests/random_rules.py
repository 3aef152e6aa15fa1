"""Random programs that are rich in their domain part and use all of clingo's lexical forms and terms.

They are small and always end. About one in seven has one planted fault: it is unsafe or undecided, has an undefined
operation, or overflows. None has an aggregate over varying atoms or #edge; random_programs.py has those.
"""

import random

from random_bodies import GLOBAL, Bodies
from random_spacing import laid_out
from random_terms import COMPOUND, LARGE, NAMES, RELATIONS, STRINGS, atom_text

VARYING = ["p", "q", "p", "q", "_p", "q'", "'r", "notp", "c"]
NUMBER_CONSTANTS = [["k = 2"], ["k = 1+2"], ["k = -j", "j = -2"], ["k = j*j-1", "j = |-2|"], ["k = 0x2"], ["k = (3)"]]
OTHER_CONSTANTS = ["a", "-a", "f(k)", "(k,-b)", '"c"', "-f(1,(k,))", "()", "#sup", "-k"]
# U is unbound, and V is a number from n/1.
UNSAFE = [
    *["not n(U)", "U < V", "U != V", "n(U*U)", "n(U/2)", "n(|U|)", "m(U+V,_)", "n(U+U)", "n(~U)", "n(0*U)", "U = U"],
    *["f(U) = f(W)", "not not n(U)", "n(1..U)", "V = U\\2", "not U = V", "_ < V", "0 < U < V", "n(U;V), not s(U)"],
    *["#count { U : n(V) } > 0", "U < #count { 1 }", "not U = #sum { 1 }", "#count { I : not n(I) } > 0", "n(U**1)"],
]
UNDEFINED = ["1/(V-1)", "V\\(V-2)", "V/0", "a+1", "V+a", '-"s"', "|f(V)|", "~a", "V*()", "(V..a)", "0**(V-2)", "-#inf"]
NEAR_THE_LIMIT = [
    *["2147483644+V", "V-2147483647", "-2147483644-V", "V*715827882", "V**19", "|-2147483644-V|", "(V+1)*536870911"],
    *["2147483647-V+1", "-(-2147483644-V)"],
]
BEYOND_THE_LIMIT = [
    *["2147483645+V", "-2147483646-V", "V*715827883", "V**20", "|-2147483645-V|", "-(-2147483645-V)", "2**31"],
    *["2147483648", "4294967297", "0x80000000", "-2147483649", "(V*1073741824)/V", "2147483646+V-V", "65536*65536"],
]


class Writer(Bodies):
    def __init__(self, rng):
        super().__init__(rng)
        self.varying = [(name, self.one_of(0, 1, 1, 1, 2, 2)) for name in rng.sample(VARYING, 3)]

    def constants(self):
        definitions = [*self.rng.choice(NUMBER_CONSTANTS), f"c = {self.rng.choice(OTHER_CONSTANTS)}"]
        statements = [f"#const {definition}." for definition in definitions]
        return statements + [self.one_of("#const k = 1. [override]", "#const k = 3. [override]")] * self.chance(0.05)

    def facts(self):
        most = self.one_of(3, 4, 4, 6)
        for name, sorts in self.predicates:
            count = 0 if self.chance(0.02) else self.rng.randint(2, most) * len(sorts) or 1
            rows = [[self.value(sort) for sort in sorts] for _ in range(count)]
            if not rows or self.chance(0.1):
                yield f"#defined {name}/{len(sorts)}."
            if rows and sorts and self.chance(0.15):
                yield f"{name}({';'.join(map(','.join, rows))})."
            else:
                yield from (f"{atom_text(name, row, self.one_of('', '()'))}." for row in rows)
            if sorts and self.chance(0.15):
                yield f"{atom_text(name, [self.term([], sort, several=0.6) for sort in sorts])}."

    def small(self, bound, sort):
        """A term from a finite set, so that recursion ends and numbers do not grow from rule to rule."""
        return f"({self.number(bound)})\\{self.one_of(3, 4, 5)}" if sort == "n" else self.value(sort)

    def domain_rules(self, name):
        """They define a new predicate from the older ones, so `not` is stratified."""
        sorts, rules = self.one_of("n", "n", "s", "nn", "ns", "p", ""), []
        for _ in range(self.one_of(1, 1, 2)):
            body = self.joined(self.body(bound := []))
            terms = [self.term(bound, sort) for sort in sorts]
            terms = [
                f"({term})\\7" if sort == "n" and "*" in term else term for term, sort in zip(terms, sorts, strict=True)
            ]
            rules.append(f"{atom_text(name, terms)} :- {body}.")
        if self.chance(0.35):
            through = self.one_of(name, name, f"{name}'")
            for head, used in dict.fromkeys([(name, through), (through, name)]):
                bound = []
                body = [self.binding_atom(bound, GLOBAL, (used, sorts)) for _ in range(self.one_of(1, 1, 2))]
                body += self.literals(bound, GLOBAL, self.one_of(0, 1))
                rules.append(f"{atom_text(head, [self.small(bound, sort) for sort in sorts])} :- {self.joined(body)}.")
        self.predicates += [(name, sorts)] * 2
        return rules

    def atom(self, bound, several=0.05):
        name, arity = self.rng.choice(self.varying)
        rows = [[self.term(bound, several=several) for _ in range(arity)] for _ in range(1 + self.chance(several))]
        return atom_text(name, [";".join(map(",".join, rows))] if arity else [], self.one_of("", "", "()"))

    def literal(self, bound, several=0.05):
        return self.one_of(*[""] * 5, *["-"] * 4, "not ", "not ", "not -", "not not ") + self.atom(bound, several)

    def conditional_literal(self, outer):
        condition, bound = self.condition(outer)
        return f"{self.literal(bound, several=0)} : {condition}"

    def declarations(self):
        """Each makes its predicate vary."""
        for name, arity in self.varying:
            ground = atom_text(name, [self.value("s") for _ in range(arity)])
            general = atom_text(name, ["X", "A"][:arity])
            forms = ["#show -{0}/{1}.", "#show -{0}/{1}.", "{{ {2} }}.", "#external {2}.", "-{2}."]
            forms += ["#external {3} : t(X,A).", "{{ {3} : t(X,A) }}."]
            yield self.rng.choice(forms).format(name, arity, ground, general)

    def ground_clauses(self):
        for _ in range(self.one_of(0, 0, 1, 3, 12)):
            atoms = self.rng.choices(self.varying, k=self.one_of(1, 2, 2, 3, 4))
            texts = [atom_text(name, [self.value(self.one_of(*"nnsp")) for _ in range(arity)]) for name, arity in atoms]
            yield self.one_of(" | ", " | ", "|", "; ", ", ").join(self.one_of("", "-") + text for text in texts) + "."

    def disjunct(self, bound):
        if self.chance(0.07):
            return self.sign() + (self.comparison(bound) if self.chance(0.8) else self.one_of("#true", "#false"))
        if self.chance(0.02):
            condition, inner = self.condition(bound)
            return f"{self.sign()}{self.comparison(inner, several=0)} : {condition}"
        return self.literal(bound) if self.chance(0.72) else self.conditional_literal(bound)

    def varying_body(self, bound, sizes):
        count = self.rng.choice(sizes)
        return [self.literal(bound) if self.chance(0.8) else self.conditional_literal(bound) for _ in range(count)]

    def clause(self):
        body = self.body(bound := []) if self.chance(0.93) else (bound := [])
        head = [self.disjunct(bound) for _ in range(self.one_of(0, 1, 1, 2, 2, 2, 2, 3, 3))]
        body = self.joined(body + self.varying_body(bound, [0, 0, 0, 1, 2] if head else [0, 1, 1, 2, 2, 3]))
        neck = f" :- {body}" if body or not head or self.chance(0.2) else ""
        return f"{self.one_of(' | ', ' | ', '; ').join(head)}{neck}.".lstrip()

    def declaration(self):
        body = self.body(bound := [])
        if self.chance(0.4):
            return f"#external {self.one_of('', '', '-')}{self.atom(bound)} : {self.joined(body)}."
        elements = []
        for _ in range(self.one_of(1, 1, 2, 3)):
            condition, inner = self.condition(bound)
            elements.append(self.one_of(self.atom(bound), f"{self.atom(inner, several=0.15)} : {condition}"))
        return f"{{ {'; '.join(elements)} }} :- {self.joined(body + self.varying_body(bound, [0, 0, 0, 1]))}."

    def labelled_body(self, bound, plain=False):
        """Here a varying atom may bind variables."""
        if self.chance(0.25):
            name, arity = self.rng.choice(self.varying)
            arguments = [self.variable(bound, GLOBAL, "s") for _ in range(arity)]
            more = self.one_of([], [], [self.test(bound)], [self.literal(bound, several=0)])
            return [self.one_of("", "", "-", "not ") + atom_text(name, arguments), *more]
        if plain:
            return self.literals(bound, GLOBAL, self.one_of(1, 1, 2)) + [self.literal(bound)] * self.chance(0.9)
        return self.body(bound) + self.varying_body(bound, [0, 1, 1, 1, 2])

    def cost(self, bound):
        priority = self.one_of("", "", "@1", f"@{self.term(bound, 'n')}")
        terms = [self.term(bound) for _ in range(self.one_of(0, 1, 1, 2))]
        return ",".join([self.term(bound, "n") + priority, *terms])

    def objective(self):
        if self.chance(0.5):
            return f":~ {self.joined(self.labelled_body(bound := []))}. [{self.cost(bound)}]"
        elements = []
        for _ in range(self.one_of(1, 1, 2)):
            condition = ", ".join(self.labelled_body(bound := [], plain=True))
            elements.append(f"{self.cost(bound)} : {condition}")
        return f"{self.one_of('#minimize', '#minimise', '#maximize', '#maximise')} {{ {'; '.join(elements)} }}."

    def show(self):
        if self.chance(0.5):
            body = self.joined(self.labelled_body(bound := []))
            return f"#show {self.term(bound)} : {body}."
        name, arity = self.one_of(*self.varying, *[(name, len(sorts)) for name, sorts in self.predicates[-3:]])
        return self.one_of(*[f"#show {name}/{arity}."] * 4, "#show.", f"#show {self.value('s')}.")

    def large_numbers(self):
        """Each of their operations fits."""
        yield from (f"l({number})." for number in self.rng.sample([*LARGE, "0"], 4))
        yield f"-x({self.rng.choice(LARGE)}) | x({self.rng.choice(LARGE)})."
        term = self.one_of("X", "(X,Y)", "X/2+Y/2", "X&Y", "X^Y", "X?Y", "~X", "X\\7", "X/-2", "|X/3|")
        yield f"-x({term}) :- l(X), l(Y), X {self.rng.choice(RELATIONS)} Y."

    def using(self, term, binder):
        """Statements with a term over V in some position."""
        first, second = self.atom(["V"], several=0), self.atom(["V"], several=0)
        single = "1/0" if ".." in term else term  # a conditional literal takes no interval
        return self.one_of(
            [f"v({term}) | {first} :- {binder}."],
            [f"{first} :- not v({term}), {binder}.", "#show -v/1."],
            [f"v({single}) : {binder} | v(0)."],
            [f"v(I,{single}) : I = 1..2 | {first} :- {binder}."],
            [f"{first} | {second} :- {binder}, {self.sign()}{term} != 1."],
            [f"{first} | {term} < 1 :- {binder}."],
            [f"v(W) | {first} :- {binder}, W = {term}."],
            [f"{first} | {second} :- {binder}, not n({term})."],
            [f"e({term}) :- {binder}.", "-v(W) :- e(W)."],
            [f"-v(W) :- W = #count {{ {term} : {binder}; a }}."],
            [f"{first} | {second} :- {binder}; I != {term} : I = 7..8."],
            [f"{{ v({term}); {first} }} :- {binder}."],
            [f":~ {first}, {binder}. [1,{term}]"],
            [f"#show f({term}) : {first}, {binder}."],
        )

    def fault(self):
        """Or something that only comes near one, or mostly nothing."""
        kind = self.rng.choices(["unsafe", "undefined", "overflow", "undecided", "near", ""], [4, 6, 3, 1, 6, 80])[0]
        if kind == "unsafe":
            body = f"n(V), {self.rng.choice(UNSAFE)}"
            return [self.one_of(*[f"-v(V) :- {body}."] * 4, f"e(V) :- {body}.", *self.using("U", "n(V)")[:1] * 2)]
        if kind == "undefined" and self.chance(0.4):
            term = self.one_of("V+1", "2*V", "-V", "V/2", "|V|", "V&1", "(1..V)", "V+0", "0-V", "1*V")
            values = "; ".join(["1", "2", *map(self.rng.choice, [NAMES, STRINGS, COMPOUND])])
            weighted = self.one_of(":~ o(V), -v(V). [V]", ":~ o(V), -v(V). [1@V]", "-v(W) :- W = #sum { V : o(V) }.")
            return [f"o({values}).", *([weighted] if self.chance(0.2) else self.using(term, "o(V)"))]
        if kind == "undecided":
            return self.one_of(["u :- not u'.", "u' :- not u."], ["u(V) :- V = 1..2, not u(3-V)."], ["u :- not u."])
        if terms := {"undefined": UNDEFINED, "overflow": BEYOND_THE_LIMIT, "near": NEAR_THE_LIMIT}.get(kind):
            # No literal can reject V before the term is computed.
            # With V = 1..3, clingo would derive bounds for W in W = 2147483645+V that wrap, and try all integers.
            binder = "o(V)" if kind != "undefined" else self.one_of("o(V)", "V = 1..3")
            return ["o(1). o(2). o(3).", *self.using(self.rng.choice(terms), binder)]
        return []


def random_rules(seed):
    writer = Writer(rng := random.Random(seed))
    statements = [*writer.constants(), *writer.facts(), *writer.declarations(), *writer.ground_clauses()]
    for number in range(rng.randint(0, 3)):
        statements += writer.domain_rules(f"d{number}")
    statements += [writer.clause() for _ in range(rng.randint(1, 4))]
    statements += [write() for write in (writer.declaration, writer.objective, writer.show) * 2 if writer.chance(0.18)]
    statements += [*(writer.large_numbers() if writer.chance(0.1) else []), *writer.fault()]
    if writer.chance(0.4):
        rng.shuffle(statements)
    return laid_out(rng, statements)
