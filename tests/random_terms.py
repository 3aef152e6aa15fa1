"""Random terms in all of clingo's lexical forms. They are defined, and stay small, if their variables are."""

NAMES = ["a", "b", "_c'", "__a", "'a", "a'b", "aB_9", "nota", "not'", "default", "override", "_'x"]
STRINGS = [
    *['"a"', '"1"', '""', '"B"', '" "', '"é, n(1). %"', '"日本"', '"%* :- | ;"', '"X..Y"', '"a\tb"', '"2147483648"'],
    *[r'"\\"', r'"\"),\n"', r'"\\n"', r'"\\\""', '"(\'"', '"#show. @f"'],
]
EXTREMES = ["#inf", "#infimum", "#sup", "#supremum"]
LARGE = ["2147483647", "2147483646", "-2147483647", "-2147483648", "0x7fffffff", "1000000000", "0o17777777777"]
# No arithmetic reaches these. clingo dies of matching 1-X with -2147483647.
_WRAPPED = [f"big({number})" for number in LARGE]
COMPOUND = [
    *["f(1)", "f(2)", "g(1)", "f(a)", "f(1,2)", "f(a,(1,))", "f(f(1))", "f(1,(2,a))", "f(-1)", "f(-a)", 'f("a")'],
    *["()", "(,)", "(2,)", "(a,)", "(1,2)", "(a,b,)", "(1,2,3)", "((),)", "(a)", "a()", "f()", "f(())", "f(k)"],
    *["-a", "-f(1)", "-(1,2)", "-()", "-(2,)", "--a", "-(-f(1))", "-b()", "c", "f(1+1)"],
]
NUMBER_VARIABLES = ["X", "Y", "Z", "X'", "'X", "_X", "__Y1"]
OTHER_VARIABLES = ["A", "B", "A'", "_'B", "Ab_c"]
LOCAL_NUMBER_VARIABLES = ["I", "J", "I'", "_J"]
LOCAL_OTHER_VARIABLES = ["C", "'D"]
RELATIONS = ["=", "==", "!=", "!=", "<>", "<", "<=", "<=", ">", ">=", ">="]
# Shapes of terms with the sorts of their holes: n is a number, s is anything.
PATTERNS = [
    ("f({})", "n"),
    ("g({})", "n"),
    ("f({},{})", "ns"),
    ("f({},({},{}))", "nns"),
    ("({},{})", "nn"),
    ("({},{},)", "sn"),
    ("({},)", "s"),
    ("-f({})", "n"),
    ("-({},{})", "nn"),
]
LINEAR = ["{}+1", "{}-1", "1+{}", "2*{}", "2*{}+1", "{}*2-1", "-{}", "3-{}", "-({}-2)", "2*({}+1)", "{}+k", "{}*(-1)"]
_OPERATIONS = [
    *["{}+{}", "{}+{}", "{}-{}", "{}-{}", "{}*{}", "{}&{}", "{}?{}", "{}^{}"],
    *["{}/2", "{}/-3", "{}\\3", "{}\\-2", "-{}", "~{}", "|{}|"],
]
_POWERS = ["{}**2", "-{}**2", "~{}**1", "{}**0", "2**({}\\3)", "2**1**2", "(-1)**{}", "2**-1"]
_SEVERAL = [
    *["0..2", "1..k", "1..1", "2..1", "-1..1", "1..2..3", "0..1^3", "1..1+1", "(0..1)*2", "-(0..1)", "(1..2)+(0..1)"],
    *["{0}..{0}+1", "{0}-1..{0}", "0..{0}\\3", "{0}\\3..2", "({0};{1})", "({0};{1};1..2)", "|{0};{1}|", "1+({0};{1})"],
]


def is_number(variable):
    return variable in NUMBER_VARIABLES or variable in LOCAL_NUMBER_VARIABLES


class Terms:
    """`bound` is always a list of the variables that may be used. The constants are k, a number, and c."""

    def __init__(self, rng):
        self.rng = rng
        kinds = rng.choice([[NAMES], [NAMES, STRINGS], *[[NAMES, STRINGS, EXTREMES, _WRAPPED, COMPOUND, COMPOUND]] * 3])
        self.symbols = [rng.choice(rng.choice(kinds)) for _ in range(4)] + [self.numeral()]
        self.patterns = rng.sample(PATTERNS, 2)

    def chance(self, probability):
        return self.rng.random() < probability

    def one_of(self, *choices):
        return self.rng.choice(choices)

    def numeral(self):
        value = self.one_of(-2, -1, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4)
        if self.chance(0.9):
            return str(value)
        # In clingo 5.8.0 an octal number has no digit 0.
        return self.one_of(hex(value), bin(value), oct(value or 1), "0x0A", "0xb", "0b001", "k", "k")

    def simple_number(self, bound):
        variables = list(filter(is_number, bound))
        return self.rng.choice(variables) if variables and self.chance(0.7) else self.numeral()

    def number(self, bound, depth=2):
        if not depth or self.chance(0.6):
            return self.simple_number(bound)
        if self.chance(0.1):
            form, operands = self.rng.choice(_POWERS), [self.simple_number(bound)]
        else:
            form, operands = self.rng.choice(_OPERATIONS), [self.number(bound, depth - 1) for _ in range(2)]
        return self.one_of("{}", "{}", "({})").format(form.format(*operands))

    def several(self, bound):
        """An interval or a pool of a few numbers."""
        return self.rng.choice(_SEVERAL).format(self.simple_number(bound), self.simple_number(bound))

    def term(self, bound, sort="s", several=0.06):
        """The sort p is a term of one of the program's patterns."""
        if sort == "p" or (sort == "s" and self.chance(0.12)):
            form, sorts = self.rng.choice(self.patterns)
            return form.format(*(self.term(bound, hole, several) for hole in sorts))
        if sort == "n" or self.chance(0.3):
            return self.several(bound) if self.chance(several) else self.number(bound)
        if self.chance(several):
            form = self.one_of("({};{})", "f({};{})", "({},;{},1)", "f({};{},1;)", "(;{})")
            return form.format(self.term(bound), self.term(bound))
        return self.rng.choice(bound if bound and self.chance(0.7) else self.symbols)

    def value(self, sort):
        """For a fact."""
        if sort == "p":
            form, sorts = self.rng.choice(self.patterns)
            return form.format(*map(self.value, sorts)) if self.chance(0.9) else self.rng.choice(self.symbols)
        return self.numeral() if sort == "n" else self.rng.choice(self.symbols)

    def comparison(self, bound, several=0.04):
        sort = self.one_of("n", "n", "s", "s", "p")
        terms = [self.term(bound, sort, several) for _ in range(self.one_of(2, 2, 2, 2, 2, 3, 3, 4))]
        if self.chance(0.12):
            forms = self.rng.choices(["f({})", "f({})", "g({})", "-f({})", "({},)", "f({},1)", "({},1)"], k=2)
            terms = [form.format(self.rng.choice(terms[:2])) for form in forms]
        return terms[0] + "".join(f" {self.rng.choice(RELATIONS)} {term}" for term in terms[1:])


def atom_text(name, arguments, empty=""):
    return f"{name}({','.join(arguments)})" if arguments else name + empty
