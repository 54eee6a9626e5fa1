"""From a formula's text to its tree. Nothing typed is ever run."""

import keyword
import math
import re
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cache
from typing import NoReturn

from lifetimes_core.distributions.formulas.tokens import Token, fault, tokens_of
from lifetimes_core.distributions.formulas.tree import (
    FUNCTIONS,
    ONE,
    PI,
    TIME,
    Node,
    exp,
    node,
    number,
)
from lifetimes_core.distributions.parameters import GREEK

MOST_DEPTH, MOST_TERMS, MOST_PARAMETERS = 40, 400, 8
KINDS = {"F": "CDF", "S": "survival function", "f": "density", "h": "hazard"}
KINDS["H"] = "cumulative hazard"
_CALLS = {name for name, _ in FUNCTIONS}
_CONSTANTS = {"e": exp(ONE), "pi": PI, "inf": number(math.inf)}
# Whether each says "less", and whether it allows equality.
_ORDER = {"<": (True, False), "<=": (True, True), ">": (False, False), ">=": (False, True)}
# A link or a result holds these beside the parameters.
_RESERVED = re.compile("model|pins|fan|map|zoom|quantile|projector|axes|sliders|time|span|ratio")
_TITLE = re.compile(r"[^\W_](?:[^\W_]|[-–' (),]){0,59}")
_TOO_LARGE = (
    f"A formula can be {MOST_DEPTH} levels deep and have {MOST_TERMS} terms, with its parts "
    "written out. This one has more."
)
# Its end, and whether that is allowed.
Bound = tuple[Node, bool]


@dataclass
class Parsed:
    """The trees are as written, with operations such as "-" and "call"; see `lowered`."""

    variable: str = "x"
    title: str = ""
    # In order. The last is the law.
    lines: dict[str, Node] = field(default_factory=dict)
    # Of the parameters and of the variable.
    lower: dict[str, Bound] = field(default_factory=dict)
    upper: dict[str, Bound] = field(default_factory=dict)
    # The statements on one line, which is the model's name.
    text: str = ""

    @property
    def kind(self) -> str:
        return [*self.lines][-1]

    @property
    def names(self) -> list[str]:
        ends = [
            side[self.variable][0] for side in (self.lower, self.upper) if self.variable in side
        ]
        return node("all", self.lines[self.kind], *ends).names


def lowered(written: Node) -> Node:
    """In the few operations that can be computed and differentiated."""

    @cache
    def lower(tree: Node) -> Node:
        args = [lower(arg) for arg in tree.args]
        match tree.op:
            case "call":
                return FUNCTIONS[tree.value, len(args)](*args)
            case "constant":
                return _CONSTANTS[tree.value]
            case "part":
                return args[0]
            case "negative":
                return -args[0]
            case "+" | "-":
                return args[0] + (args[1] if tree.op == "+" else -args[1])
            case "*" | "/":
                return args[0] * args[1] if tree.op == "*" else args[0] / args[1]
            case "^":
                return args[0] ** args[1]
        return node(tree.op, *args, value=tree.value)

    return lower(written)


def parse(text: str) -> Parsed:
    return _Parser(text).formula()


class _Parser:
    """Recursive descent, with a method for each level of precedence."""

    def __init__(self, text: str) -> None:
        self.text, self.tokens, self.place, self.depth = text, tokens_of(text), 0, 0
        words = " ".join(token.word for token in self.tokens)
        heads = re.findall(r"\b[FSfhH] \( ([xt]) [^=]*\) =", words)
        names = {token.word for token in self.tokens}
        self.found = Parsed(heads[-1] if heads else "t" if names & {"x", "t"} == {"t"} else "x")
        # Where each parameter, part and range is first met.
        self.used: dict[str, Token] = {}
        self.defined: dict[str, Token] = {}
        self.ranged: dict[str, Token] = {}

    @property
    def next(self) -> Token:
        return self.tokens[self.place]

    def fail(self, cause: str, at: Token | None = None) -> NoReturn:
        raise fault(self.text, (at or self.next).start, cause)

    def take(self, *words: str) -> str:
        """The next word, if it is one of these, and otherwise ""."""
        word = self.next.word if self.next.word in words else ""
        self.place += bool(word)
        return word

    def make(self, op: str, *args: Node, value: object = None) -> Node:
        tree = node(op, *args, value=value)
        if tree.depth > MOST_DEPTH or tree.size > MOST_TERMS:
            self.fail(_TOO_LARGE)
        return tree

    def formula(self) -> Parsed:
        statements = []
        while self.next.kind != "end":
            if self.take("\n", ";", ","):
                continue
            start = self.next.start
            self.statement()
            statements.append(" ".join(self.text[start : self.tokens[self.place - 1].end].split()))
            if self.next.word not in ("\n", ";", ",", ""):
                unopened = self.next.word == ")"
                self.fail("This bracket was never opened." if unopened else "This is out of place.")
        self.found.text = "; ".join(statements)
        self.check_names()
        return self.found

    def check_names(self) -> None:
        found = self.found
        if not found.lines or found.kind not in KINDS:
            cause = "The last equation must give F(x), S(x), f(x), h(x) or H(x)."
            self.fail(cause, [self.tokens[0], *self.defined.values()][-1])
        law = found.lines[found.kind]
        needed = {each.value for each in law.walk() if each.op == "part"} | {found.kind}
        for name, token in self.defined.items():
            if name not in needed:
                self.fail(f"{name} is defined, but the last equation does not use it.", token)
        for name, token in self.ranged.items():
            if name not in (*found.names, found.variable):
                self.fail(f"{name} has a range, but is not a parameter of the formula.", token)
        if len(found.names) > MOST_PARAMETERS:
            cause = f"A formula can have {MOST_PARAMETERS} parameters, and this is one more."
            self.fail(cause, self.used[found.names[MOST_PARAMETERS]])

    def statement(self) -> None:
        first, rest = self.next, " ".join(token.word for token in self.tokens[self.place :])
        if first.kind == "title":
            self.found.title = " ".join(first.word[1:-1].split())
            if not _TITLE.fullmatch(self.found.title):
                self.fail("A title has up to 60 letters, digits, hyphens, commas and brackets.")
            self.place += 1
        elif first.kind == "name" and (head := re.match(r"\w+ (\( [\w ,;]+\) )?=", rest)):
            self.place += len(head[0].split())
            tree, name = self.pieces(), first.word
            if name in self.used or name in self.defined:
                self.fail(f"{name} was already used. Define each part once, before its use.", first)
            if name in (*_CALLS - {"B", "gamma"}, *_CONSTANTS, self.found.variable):
                self.fail(f"{name} has a meaning already. Use another name.", first)
            self.found.lines[name], self.defined[name] = tree, first
        else:
            self.range(rest)

    def range(self, rest: str) -> None:
        """0 < p <= 1, or x > k, or a, b > 0."""
        first, sharing = self.next, []
        for _ in re.findall(",", head[0]) if (head := re.match(r"(\w+ , )+\w+ [<>]", rest)) else ():
            sharing.append(self.sum())
            self.take(",")
        sides, signs = self.comparison()
        if not signs:
            self.fail("Start with what the formula gives, such as F(x) = or h(x) =.", first)
        subject = sides[1] if len(signs) == 2 or sides[1] is TIME else sides[0]
        subject = sides[1] if subject is not TIME and not subject.names else subject
        for each in (*sharing, subject):
            if each.op not in ("time", "parameter"):
                self.fail("A range is for one name, as in 0 < p < 1 or x > k.", first)
            name = each.value or self.found.variable
            self.ranged[name] = first
            for is_upper, end, closed in self.bounds(subject, sides, signs, first):
                if each is not TIME and end.names:
                    self.fail("A parameter's range must end at numbers.", first)
                side = self.found.upper if is_upper else self.found.lower
                if name in side:
                    self.fail(f"{name} has two ranges.", first)
                side[name] = end, closed

    def comparison(self) -> tuple[list[Node], list[str]]:
        sides = [self.sum()]
        signs: list[str] = []
        while len(signs) < 2 and (sign := self.take(*_ORDER)):
            signs.append(sign)
            sides.append(self.sum())
        return sides, signs

    def bounds(
        self, subject: Node, sides: list[Node], signs: list[str], at: Token
    ) -> list[tuple[bool, Node, bool]]:
        """For each end: whether it is the upper, where it is, and whether it is allowed."""
        found = []
        for left, sign, right in zip(sides, signs, sides[1:], strict=False):
            (less, closed), end = _ORDER[sign], right if left is subject else left
            if subject not in (left, right) or end.varies:
                self.fail(f"Compare {self.found.variable} alone with an age, as in x < 2.", at)
            found.append((less == (left is subject), end, closed))
        return found

    def pieces(self) -> Node:
        """a if x < 2 else b."""
        tree = self.sum()
        if not self.take("if"):
            return tree
        first = self.next
        if not (ends := self.bounds(TIME, *self.comparison(), first)):
            self.fail("After if comes an age, as in x < 2.", first)
        while self.take("\n", ","):
            pass
        if not self.take("else"):
            self.fail("An else is missing. Write pieces like this: a if x < 2 else b.")
        self.descend()
        other = self.pieces()
        self.depth -= 1
        for is_upper, end, closed in reversed(ends):
            # A piece's value says whether the age itself belongs to the earlier side.
            before, after = (tree, other) if is_upper else (other, tree)
            tree = self.make("piece", end, before, after, value=closed == is_upper)
        return tree

    def descend(self) -> None:
        self.depth += 1
        if self.depth > MOST_DEPTH:
            self.fail(_TOO_LARGE)
        while self.take("\n"):
            pass

    def sum(self) -> Node:
        tree = self.product()
        while sign := self.take("+", "-"):
            tree = self.make(sign, tree, self.product())
        return tree

    def product(self) -> Node:
        tree = self.signed()
        while True:
            named = self.next.kind == "name" and self.next.word not in ("if", "else")
            if not ((sign := self.take("*", "/")) or named or self.next.word == "("):
                if self.next.kind == "number":
                    self.fail("A sign such as * or ^ is missing before this number.")
                return tree
            tree = self.make(sign or "*", tree, self.signed())

    def signed(self) -> Node:
        self.descend()
        if sign := self.take("-", "+"):
            tree = self.make("negative", self.signed()) if sign == "-" else self.signed()
        else:
            tree = self.atom()
            if self.next.kind == "power":
                tree = self.make("^", tree, number(float(self.next.word[:9])))
                self.place += 1
            elif self.take("^"):
                tree = self.make("^", tree, self.signed())
        self.depth -= 1
        return tree

    def atom(self) -> Node:
        token = self.next
        if token.word == "(":
            inside = self.bracketed()
            return inside[0] if len(inside) == 1 else self.fail("Write 0.5, not 0,5.", token)
        if token.kind not in ("number", "name") or token.word in ("if", "else"):
            self.fail("A number, a name or a bracket is missing here.")
        self.place += 1
        if token.kind == "name":
            return self.named(token)
        if (value := float(token.word)) > 1e100 or 0 < value < 1e-100:
            self.fail("A number must lie between 1e-100 and 1e100.", token)
        return number(value)

    def bracketed(self) -> list[Node]:
        opening = self.next
        self.place += 1
        inside = [self.pieces()]
        while self.take(","):
            inside.append(self.pieces())
        if not self.take(")"):
            if self.next.word in ("\n", ";", ""):
                self.fail("This bracket is never closed.", opening)
            self.fail("A closing bracket is missing here.")
        return inside

    def named(self, token: Token) -> Node:
        name, called, start = token.word, self.next.word == "(", self.place
        if name in self.found.lines:
            part = self.found.lines[name]
            if called and part.varies and self.tokens[start + 1].word == self.found.variable:
                self.place = start if self.bracketed()[0] is not TIME else self.place
            return self.make("part", part, value=name)
        if called and name in (*_CALLS, "beta"):
            args = self.bracketed()
            # Papers call parameters by these names too: gamma(1 + x) is a product.
            if len(args) > 1 or name not in ("beta", "B", "gamma") or self.is_gamma(name, args[0]):
                return self.call("B" if name == "beta" else name, args, token)
            factor = self.parameter(token)
            if self.next.kind == "power":
                self.fail(f"Write {name}*(…) for a product.", token)
            power = self.make("^", args[0], self.signed()) if self.take("^") else args[0]
            return self.make("*", factor, power)
        if name in _CALLS - {"B", "gamma"}:
            self.fail(f"{name} needs brackets, as in {name}(x).", token)
        if name in _CONSTANTS:
            return node("constant", value=name)
        if name == self.found.variable:
            return TIME
        if called and len(stem := name.rstrip("0123456789")) > 1 and stem not in GREEK:
            close = get_close_matches(name, sorted(_CALLS), n=1)
            hint = f"Did you mean {close[0]}?" if close else f"For a product, write {name}*(…)."
            self.fail(f"There is no function called {name}. {hint}", token)
        return self.parameter(token)

    def is_gamma(self, name: str, arg: Node) -> bool:
        pairs = zip(self.tokens, self.tokens[1:], strict=False)
        bare = any(a.word == name and b.word != "(" for a, b in pairs)
        return name == "gamma" and not (arg.varies or bare)

    def call(self, name: str, args: list[Node], at: Token) -> Node:
        if (name, len(args)) not in FUNCTIONS:
            counts = " or ".join(str(count) for each, count in FUNCTIONS if each == name)
            self.fail(f"The number of arguments of {name} is {counts}, not {len(args)}.", at)
        shapes = args if name == "B" else args[:-1] or args
        if re.match("[Gg]amma|B|beta", name) and any(shape.varies for shape in shapes):
            self.fail(f"The shapes in {name} cannot depend on {self.found.variable}.", at)
        return self.make("call", *args, value=name)

    def parameter(self, token: Token) -> Node:
        name, variable = token.word, self.found.variable
        if name in ("x", "X"):
            self.fail(f"The time is called {variable} in this formula.", token)
        stem = name.removesuffix(variable)
        if stem != name and (len(stem) == 1 or stem in (*GREEK, "lambda")):
            self.fail(f"Write {stem}*{variable}, or {stem} {variable}, for a product.", token)
        if keyword.iskeyword(name) or _RESERVED.fullmatch(name) or len(name) > 20:
            self.fail(f"{name[:20]} cannot name a parameter. Use another name.", token)
        self.used.setdefault(name, token)
        return node("parameter", value=name)
