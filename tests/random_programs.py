"""Random clause programs, each with its meaning worked out by brute force. Nothing of clausegrnd is used here.

A program is built twice over: as text, and as functions from a variable binding to ground items.
"""

import operator
import random
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from itertools import product

VALUES = (1, 2, 3)
COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "!=": operator.ne,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass
class Meaning:
    vocabulary: set
    clauses: list  # of the clause rules, each a set of (atom, sign)
    costs: dict  # for each answer, its least cost
    has_objective: bool

    @property
    def optimum(self):
        return min(self.costs.values(), default=())

    @property
    def answers(self):
        return {answer for answer, cost in self.costs.items() if cost == self.optimum}


@dataclass
class Literal:
    name: str
    argument: object  # None, a number or a variable
    positive: bool

    def atom(self, binding):
        return self.name if self.argument is None else f"{self.name}({binding.get(self.argument, self.argument)})"

    def holds(self, binding, model):
        return (self.atom(binding) in model) == self.positive


@dataclass
class Builder:
    rng: random.Random
    lines: list = field(default_factory=list)
    vocabulary: set = field(default_factory=set)
    clauses: list = field(default_factory=list)
    constraints: list = field(default_factory=list)  # functions of a model
    # Items that may range over the vocabulary are functions, called once that is complete.
    charges: list = field(default_factory=list)  # give (tuple, holds)
    terms: list = field(default_factory=list)  # give (name, holds)
    arcs: list = field(default_factory=list)  # give ((tail, head), holds)
    shown: list | None = None

    def __post_init__(self):
        self.d = {value for value in VALUES if self.rng.random() < 0.75}
        self.e = {pair for pair in product(VALUES, VALUES) if self.rng.random() < 0.4}
        self.lines += [f"d({x})." for x in sorted(self.d)] + [f"e({x},{y})." for x, y in sorted(self.e)]
        self.lines.append("#defined d/1. #defined e/2. #show -a/0. #show -b/0. #show -p/1. #show -q/1.")

    def domain(self):
        """A domain body, its variables and its bindings."""
        return self.rng.choice(
            [
                ([], "", [{}]),
                ([], "", [{}]),
                (["d(X)"], "X", [{"X": x} for x in self.d]),
                (["X = 1..3", "not d(X)"], "X", [{"X": x} for x in VALUES if x not in self.d]),
                (["e(X,Y)"], "XY", [{"X": x, "Y": y} for x, y in self.e]),
                (["d(X)", "Y = X+1", "Y < 4"], "XY", [{"X": x, "Y": x + 1} for x in self.d if x < 3]),
            ]
        )

    def condition(self, variables):
        """A condition on Z, and the values of Z for a binding."""
        if variables and self.rng.random() < 0.5:
            return "e(X,Z)", lambda binding: [z for x, z in self.e if x == binding["X"]]
        return self.rng.choice([("d(Z)", lambda _: self.d), ("Z = 1..3", lambda _: VALUES)])

    def literal(self, variables, must=None):
        name = self.rng.choice("pq" if must else "abppqq")
        argument = must or (self.rng.choice([*variables, *variables, *VALUES]) if name in "pq" else None)
        return Literal(name, argument, self.rng.random() < 0.6)

    def text(self, literal):
        sign = self.rng.choice(["", "", "", "not not ", "not -"] if literal.positive else ["-", "-", "not "])
        return sign + literal.atom({})

    def group(self, variables):
        """A plain or a conditional literal: its text, and its (atom, sign) pairs for a binding."""
        if self.rng.random() < 0.7:
            literal = self.literal(variables)
            return self.text(literal), lambda binding: [(literal.atom(binding), literal.positive)]
        literal, (condition, values) = self.literal(variables, "Z"), self.condition(variables)
        text = f"{self.text(literal)} : {condition}"
        return text, lambda binding: [(literal.atom({"Z": z}), literal.positive) for z in values(binding)]

    def groups(self, variables, counts):
        made = [self.group(variables) for _ in range(self.rng.choice(counts))]
        return [text for text, _ in made], lambda binding: [pair for _, pairs in made for pair in pairs(binding)]

    def declare(self, pairs):
        self.vocabulary.update(atom for atom, _ in pairs)
        return pairs

    def clause(self):
        body, variables, bindings = self.domain()
        head, head_pairs = self.groups(variables, [0, 1, 2, 2, 3, 3])
        varying, body_pairs = self.groups(variables, [0, 0, 1, 2] if head else [1, 2, 3])
        extras = [[]]
        if self.rng.random() < 0.15:
            head.append(self.rng.choice(["-q(1..2)", "-q(1;2)"]))
            extras = [[("q(1)", False)], [("q(2)", False)]]
        self.lines.append(f"{' | '.join(head)} :- {'; '.join(body + varying)}.".replace(" :- .", "."))
        for binding, extra in product(bindings, extras):
            negated = [(atom, not sign) for atom, sign in body_pairs(binding)]
            self.clauses.append(set(self.declare(head_pairs(binding) + negated + extra)))

    def declaration(self):
        literal, (condition, values) = self.literal("", "Z"), self.condition("")
        form = self.rng.choice(["{{ {} : {} }}.", "#external {} : {}."])
        self.lines.append(form.format(literal.atom({}), condition))
        self.vocabulary.update(literal.atom({"Z": z}) for z in values({}))

    def body(self, aggregates=False):
        """A body in which a varying atom may bind: its text, its variables, and its (binding, holds) pairs."""
        if self.rng.random() < 0.25:
            literal = self.literal("X", "X")

            def instances():
                known = [{"X": x} for x in VALUES if literal.atom({"X": x}) in self.vocabulary]
                return [(binding, lambda model, b=binding: literal.holds(b, model)) for binding in known]

            return self.text(literal), "X", instances
        body, variables, bindings = self.domain()
        varying, pairs = self.groups(variables, [0, 1, 1, 1, 2, 2])
        tests = [self.aggregate(variables, bindings)] if aggregates and self.rng.random() < 0.5 else []
        found = []
        for binding in bindings:
            needed = self.declare(pairs(binding))
            found.append(
                (
                    binding,
                    lambda model, b=binding, needed=needed: (
                        all((atom in model) == sign for atom, sign in needed)
                        and all(test(b, model) for _, test in tests)
                    ),
                )
            )
        return "; ".join(body + varying + [text for text, _ in tests]) or "#true", variables, lambda: found

    def weak_constraint(self, aggregates):
        body, variables, instances = self.body(aggregates)
        weight = self.rng.choice([-3, -1, 0, 1, 1, 2, 5, *variables])
        priority, tag = self.rng.choice([0, 0, 0, 1, -2]), self.rng.choice(["t", "u", *variables, *variables])
        flip = 1
        if ";" not in body and ":" not in body and "{" not in body and self.rng.random() < 0.7:
            flip = self.rng.choice([1, -1])
            self.lines.append(f"#{'minimize' if flip > 0 else 'maximize'} {{ {weight}@{priority},{tag} : {body} }}.")
        else:
            self.lines.append(f":~ {body}. [{weight}@{priority},{tag}]")
        self.charges.append(
            lambda: [((flip * b.get(weight, weight), priority, b.get(tag, tag)), holds) for b, holds in instances()]
        )

    def show(self):
        self.shown = self.shown or []
        if self.rng.random() < 0.5:
            name, arity = self.rng.choice([("a", 0), ("p", 1), ("q", 1), ("d", 1), ("p", 2)])
            self.lines.append(f"#show {name}/{arity}. #defined p/2.")
            self.shown.append((name, arity))
            return
        body, variables, instances = self.body()
        term = Literal(self.rng.choice("tp"), self.rng.choice([1, *variables]), True)
        self.lines.append(f"#show {term.atom({})} : {body}.")
        self.terms.append(lambda: [(term.atom(binding), holds) for binding, holds in instances()])

    def edge(self):
        body, variables, instances = self.body()
        tail, head = (self.rng.choice([*VALUES, *variables, *variables]) for _ in range(2))
        self.lines.append(f"#edge ({tail},{head}) : {body}.")
        self.arcs.append(lambda: [((b.get(tail, tail), b.get(head, head)), holds) for b, holds in instances()])

    def aggregate(self, variables, bindings, in_head=False):
        """Its text, and whether it holds for a binding and a model."""
        function = self.rng.choice(["", "", "#count", "#sum", "#sum", "#sum+", "#min", "#max"])
        made = [self.element(function, variables, bindings, in_head) for _ in range(self.rng.choice([1, 2, 2, 3]))]
        left, right = (
            (self.rng.choice([*COMPARISONS, "<=", "<="]), self.rng.choice([-1, 0, 1, 1, 2, 2, 3, 4, *variables]))
            for _ in range(2)
        )
        left, right = self.rng.choice([(left, None), (None, right), (left, right)])
        negated = not in_head and self.rng.random() < 0.3

        def holds(binding, model):
            tuples = {pair for _, tuples in made for pair in tuples(binding, model)}
            weights = [weight for weight, _ in tuples]
            value = {
                "#sum": sum(weights),
                "#sum+": sum(weight for weight in weights if weight > 0),
                "#min": min(weights, default=float("inf")),
                "#max": max(weights, default=float("-inf")),
            }.get(function, len(tuples))
            return negated != (
                (not left or COMPARISONS[left[0]](binding.get(left[1], left[1]), value))
                and (not right or COMPARISONS[right[0]](value, binding.get(right[1], right[1])))
            )

        text = f"{function} {{ {'; '.join(text for text, _ in made)} }}"
        text = f"{f'{left[1]} {left[0]} ' if left else ''}{text}{f' {right[0]} {right[1]}' if right else ''}"
        return "not " * negated + text, holds

    def element(self, function, variables, bindings, in_head):
        binds = self.rng.random() < 0.15
        condition, values = ("#true", lambda _: VALUES) if binds else self.condition(variables)
        literals = [self.literal(variables, "Z" if binds or self.rng.random() < 0.8 else None)]
        if not in_head and not binds and self.rng.random() < 0.25:
            literals.append(self.literal([*variables, "Z"]))
        if not binds:
            for binding in bindings:
                self.vocabulary.update(one.atom(binding | {"Z": z}) for z in values(binding) for one in literals)
        weight, tag = self.rng.choice([-2, -1, 0, 1, 2, 3, "Z", "Z"]), self.rng.choice(["Z", "Z", "t"])
        first, *others = map(self.text, literals)

        def tuples(binding, model):
            for inner in (binding | {"Z": z} for z in values(binding)):
                if all(one.atom(inner) in self.vocabulary and one.holds(inner, model) for one in literals):
                    counted = (1, (literals[0].atom(inner), literals[0].positive))
                    yield (inner.get(weight, weight), inner.get(tag, tag)) if function else counted

        rest = ", ".join([*others, condition])
        if not function:
            return f"{first} : {rest}", tuples
        return f"{weight},{tag} : {first}{' : ' if in_head else ', '}{rest}", tuples

    def aggregate_rule(self):
        body, variables, bindings = self.domain()
        varying, body_pairs = self.groups(variables, [0, 0, 1, 2])
        in_head = self.rng.random() < 0.4
        tests = [
            self.aggregate(variables, bindings) for _ in range(self.rng.choice([0, 0, 1] if in_head else [1, 1, 2]))
        ]
        if in_head:
            (head, conclusion), head_pairs = self.aggregate(variables, bindings, True), lambda _: []
        else:
            (disjuncts, head_pairs), conclusion = self.groups(variables, [0, 1, 2]), lambda *_: False
            head = " | ".join(disjuncts)
        self.lines.append(f"{head} :- {'; '.join(body + varying + [text for text, _ in tests]) or '#true'}.")
        for binding in bindings:
            pairs = self.declare(head_pairs(binding) + [(atom, not sign) for atom, sign in body_pairs(binding)])
            self.constraints.append(
                lambda model, b=binding, pairs=pairs: (
                    any((atom in model) == sign for atom, sign in pairs)
                    or conclusion(b, model)
                    or not all(test(b, model) for _, test in tests)
                )
            )

    def meaning(self):
        charges, terms, arcs = (
            [item for make in kind for item in make()] for kind in (self.charges, self.terms, self.arcs)
        )
        priorities = sorted({priority for (_, priority, _), _ in charges}, reverse=True) or [0] * bool(self.charges)
        atoms, costs = sorted(self.vocabulary), {}
        for bits in product((False, True), repeat=len(atoms)):
            model = {atom for atom, bit in zip(atoms, bits, strict=True) if bit}
            if (
                all(any((atom in model) == sign for atom, sign in clause) for clause in self.clauses)
                and all(constraint(model) for constraint in self.constraints)
                and is_acyclic(arc for arc, holds in arcs if holds(model))
            ):
                due = {charge for charge, holds in charges if holds(model)}
                cost = tuple(sum(weight for weight, at, _ in due if at == priority) for priority in priorities)
                answer = frozenset(self.listed(model) | {name for name, holds in terms if holds(model)})
                costs[answer] = min(cost, costs.get(answer, cost))
        return Meaning(self.vocabulary, self.clauses, costs, bool(self.charges))

    def listed(self, model):
        if self.shown is None:
            return model
        return {atom for atom in model | {f"d({x})" for x in self.d} if (atom[0], int("(" in atom)) in self.shown}


def is_acyclic(arcs):
    graph = TopologicalSorter()
    for tail, head in arcs:
        graph.add(head, tail)
    try:
        graph.prepare()
    except CycleError:
        return False
    return True


def random_program(seed, objective=None, aggregates=False):
    """The text of a program, and its meaning. `aggregates` also allows arcs."""
    rng = random.Random(seed)
    builder = Builder(rng)
    for _ in range(rng.randint(0, 2) if aggregates else rng.randint(1, 4)):
        builder.clause()
    for _ in range(rng.randint(0, 2)):
        builder.declaration()
    if aggregates:
        for _ in range(rng.randint(1, 2)):
            builder.aggregate_rule()
        for _ in range(rng.choice([0, 0, 2, 4])):
            builder.edge()
    if rng.random() < 0.6 if objective is None else objective:
        for _ in range(rng.randint(1, 4)):
            builder.weak_constraint(aggregates)
    for _ in range(rng.choice([0, 0, 1, 2, 3])):
        builder.show()
    rng.shuffle(builder.lines)
    return "\n".join(builder.lines), builder.meaning()
