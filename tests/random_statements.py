"""Random statements for testing a parser. They follow clingo's grammar, and need not be safe or mean anything."""

import random

from random_spacing import respaced
from random_terms import EXTREMES, NAMES, NUMBER_VARIABLES, OTHER_VARIABLES, RELATIONS, STRINGS

NUMBERS = ["0", "1", "7", "10", "0x0", "0xfF", "0x00A", "0o17", "0b0", "0b101", "2147483647", "0x7FFFFFFF"]
OPERATORS = ["+", "-", "*", "/", "\\", "**", "&", "?", "^"]
FUNCTIONS = ["#count", "#sum", "#sum+", "#min", "#max"]


class Grammar:
    """A term that is not `several` has no pool and no interval; a `constant` one has no variable either."""

    def __init__(self, rng):
        self.rng = rng

    def one_of(self, *choices):
        """A choice that is a function is called."""
        choice = self.rng.choice(choices)
        return choice() if callable(choice) else choice

    def some(self, separator, write, counts=(1, 1, 2, 3)):
        return separator.join(write() for _ in range(self.rng.choice(counts)))

    def name(self):
        return self.rng.choice(NAMES)

    def pooled(self, write, several):
        return self.some(";", write, (1, 1, 1, 1, 2, 3) if several else (1,))

    def arguments(self, depth, several=True, constant=False):
        def row():
            return self.some(",", lambda: self.term(depth, several, constant), (0, 1, 1, 1, 2, 2, 3))

        return self.pooled(row, several)

    def term(self, depth=3, several=True, constant=False):
        if not depth or self.rng.random() < 0.45:
            variables = [] if constant else [NUMBER_VARIABLES, [*OTHER_VARIABLES, "_", "_"]]
            return self.rng.choice(self.rng.choice([NUMBERS, NUMBERS, NAMES, [*STRINGS, *EXTREMES], *variables]))

        def inner():
            return self.term(depth - 1, several, constant)

        def operation():
            return f"{inner()} {self.rng.choice(OPERATORS + ['..'] * several)} {inner()}"

        def row():
            return self.some(",", inner, (0, 1, 1, 1, 2, 3)) + self.one_of("", "", ",")

        return self.one_of(
            *[operation] * 5,
            *[lambda: self.one_of("-", "-", "~") + inner()] * 2,
            *[lambda: f"({self.pooled(row, several)})"] * 2,
            lambda: f"{self.name()}({self.arguments(depth - 1, several, constant)})",
            lambda: f"|{self.pooled(inner, several)}|",
        )

    def short_term(self):
        return self.term(2)

    def atom(self, several=True):
        return self.one_of("", "", "-") + self.name() + self.one_of("", *[f"({self.arguments(2, several)})"] * 3)

    def sign(self):
        return self.one_of("", "", "", "not ", "not not ")

    def literal(self, several=True):
        def comparison():
            steps = self.some("", lambda: f" {self.rng.choice(RELATIONS)} {self.term(2, several)}", (1, 1, 1, 2, 3))
            return self.term(2, several) + steps

        truth = self.one_of("#true", "#false")
        return self.sign() + self.one_of(*[lambda: self.atom(several)] * 6, *[comparison] * 3, truth)

    def condition(self):
        return " : " + self.some(", ", self.literal, (0, 1, 1, 1, 2, 2))

    def maybe_condition(self):
        return self.one_of("", self.condition, self.condition)

    def terms(self, counts=(1, 1, 2, 3)):
        return self.some(",", self.short_term, counts)

    def aggregate(self, element):
        function = self.one_of("", "", *FUNCTIONS)
        write = element if function else lambda: self.literal() + self.maybe_condition()
        left = self.one_of("", lambda: f"{self.short_term()} {self.one_of('', '', *RELATIONS)} ")
        right = self.one_of("", lambda: f" {self.one_of('', '', *RELATIONS)} {self.short_term()}")
        return f"{left}{function} {{ {self.some('; ', write, (0, 1, 1, 1, 2, 3))} }}{right}".strip()

    def body_aggregate(self):
        def element():
            return self.one_of(self.condition, *[lambda: self.terms() + self.maybe_condition()] * 6)

        return self.sign() + self.aggregate(element)

    def head_aggregate(self):
        return self.aggregate(lambda: f"{self.terms((0, 1, 1, 2))} : {self.literal()}{self.maybe_condition()}")

    def conditional(self):
        return self.literal(several=False) + self.condition()

    def body(self, counts=(0, 1, 1, 2, 3)):
        def part():
            plain = [lambda: self.literal() + self.one_of(", ", ", ", "; ")] * 4
            return self.one_of(*plain, lambda: self.body_aggregate() + self.one_of(", ", "; "), conditional)

        def conditional():
            return self.conditional() + "; "

        return self.some("", part, counts)[:-2]

    def disjunction(self):
        def part():
            if self.rng.random() < 0.7:
                return self.literal() + self.one_of(" | ", " | ", " ; ", " , ")
            text = self.conditional()
            return text + (" ; " if text.endswith(": ") else self.one_of(" | ", " ; "))

        return self.some("", part)[:-3]

    def rule(self):
        head = self.one_of(self.literal, self.disjunction, self.disjunction, self.head_aggregate)
        return self.one_of(f"{head}.", *[lambda: f"{head} :- {self.body()}."] * 3, lambda: f":- {self.body()}.")

    def cost(self):
        priority = self.one_of("", lambda: f"@{self.short_term()}")
        return self.short_term() + priority + self.one_of("", lambda: f",{self.terms()}")

    def objective(self):
        elements = self.some("; ", lambda: self.cost() + self.maybe_condition(), (0, 1, 1, 2, 3))
        return f"{self.one_of('#minimize', '#minimise', '#maximize', '#maximise')} {{ {elements} }}."

    def signature(self):
        return f"{self.one_of('', '', '-')}{self.name()}/{self.one_of('0', '1', '2', '12', '0x2', '0b1')}"

    def maybe_body(self):
        return self.one_of("", *[lambda: f" : {self.body()}"] * 3)

    def statement(self):
        return self.one_of(
            *[self.rule] * 12,
            self.objective,
            lambda: f":~ {self.body()}. [{self.cost()}]",
            lambda: f"#external {self.atom()}{self.maybe_body()}.",
            lambda: f"#show {self.term()}{self.one_of('', lambda: ' : ' + self.body((1, 2, 3)))}.",
            lambda: f"#edge ({self.pooled(lambda: self.terms((2,)), True)}){self.maybe_body()}.",
            lambda: (
                f"#const {self.name()} = {self.term(3, False, True)}.{self.one_of('', ' [default]', ' [override]')}"
            ),
            self.one_of(
                "#show.", "#program base.", *[f"{word} {self.signature()}." for word in ["#show", "#defined"] * 2]
            ),
        )


def random_statement(seed):
    """Without #include, #script and calls of scripts, which need more than a parser."""
    statement = Grammar(rng := random.Random(seed)).statement()
    return respaced(rng, statement) if rng.random() < 0.6 else statement
