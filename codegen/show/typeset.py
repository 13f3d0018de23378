"""Typeset expressions as LaTeX, with named subexpressions, common factors and line breaks."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping

from sympy import Add, Derivative, Expr, Mul, S, Symbol, exp, latex, sympify
from sympy.core.function import AppliedUndef
from sympy.printing.latex import translate

from ..algebra.regroup import multiplied_out
from ..language.bias import unbiased
from ..language.values import is_field, t

# Widths are in points for 10-point type, and are slight overestimates.
_LONGEST_PART = 110  # a sum inside a term gets a name if it is wider than this
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\S")
_WIDTHS = {"+": 13, "-": 13, "=": 14, "'": 3, "(": 5, ")": 5, ",": 4, r"\sqrt": 10, r"\,": 2}
_WIDTHS |= dict.fromkeys((r"\left", r"\right", r"\Bigl", r"\Bigr"), 3)
_WIDTHS |= dict.fromkeys((r"\tilde", r"\mathrm", r"\mathcal", r"\operatorname"), 0)
_WIDTHS |= {rf"\{name}": 22 for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "log")}


def width(text: str) -> float:
    """Estimate the width of a LaTeX formula that is set on one line."""
    tokens = iter(_TOKEN.findall(text))

    def of(token: str) -> float:
        if token == "{":
            return sum(map(of, iter(lambda: next(tokens, "}"), "}")))
        if token == r"\frac":
            return max(of(next(tokens)), of(next(tokens))) + 3
        if token in "^_":
            return 0.75 * of(next(tokens))
        return _WIDTHS.get(token, 8.5 if token.lstrip("\\")[:1].isupper() else 6)

    return sum(map(of, tokens))


def letter(name: str, known: Mapping[str, str]) -> str:
    """Return the LaTeX for a name: a Greek letter if it spells one, and upright type for a word."""
    if name in known:
        return known[name]
    stem, *indices = [part for part in re.split(r"[\W_]+", name, flags=re.ASCII) if part] or ["x"]

    def plain(part: str) -> str:
        is_letter = len(part) == 1 or re.fullmatch(r"\\[A-Za-z]+", translate(part))
        return translate(part) if is_letter else rf"\mathrm{{{part}}}"

    base = known.get(stem) or plain(stem)
    return f"{{{base}}}_{{{','.join(map(plain, indices))}}}" if indices else base


def _common_factor(terms: list[Expr]) -> Expr:
    powers = [term.as_coeff_Mul()[1].as_powers_dict() for term in terms]
    factor = S.One
    for base in powers[0]:
        exponents = {own.get(base, S.Zero) for own in powers}
        if len(exponents) == 1:
            factor *= base ** exponents.pop()
        elif all(e.is_positive and e.is_Number for e in exponents):
            factor *= base ** min(exponents)
        elif all(e.is_negative and e.is_Number for e in exponents):
            factor *= base ** max(exponents)
    return factor


def _is_plain(factor: Expr) -> bool:
    """Tell whether a factor has no denominator that may vanish."""
    powers = factor.as_powers_dict().items()
    return not any(power.is_negative and not base.is_positive for base, power in powers)


class Typesetter:
    """A typesetter for equations, which keeps track of the symbols and abbreviations in use.

    `known` maps names to their LaTeX, and `room` is the width available to a right-hand side.
    """

    def __init__(self, known: Mapping[str, str], room: float) -> None:
        self._known, self._room = known, room
        self._letters: dict[str, str] = {}
        self._texts: dict[Symbol, str] = {}
        self._offered: dict[Symbol, Expr] = {}
        self._inner: dict[Expr, Symbol] = {}
        self.parts: dict[Symbol, Expr] = {}  # these named subexpressions have been used

    def letter(self, name: str, short: str = "") -> str:
        """Return a unique LaTeX symbol for a name.

        The first call for a name may give a `short` name from which to make the symbol.
        """
        if name not in self._letters:
            text = letter(short or name, self._known)
            is_taken = text in self._letters.values()
            spelled = "\\mathrm{" + name.replace("_", r"\_") + "}"
            self._letters[name] = spelled if is_taken else text
        return self._letters[name]

    def _symbol(self, jet: Expr) -> Symbol:
        u, along = (jet.expr, jet.variables) if isinstance(jet, Derivative) else (jet, ())
        primes, rates = "'" * (len(along) - along.count(t)), r"\partial_t " * along.count(t)
        if is_field(u) and len(u.args) > 2:  # a prime would not say along which coordinate
            primes, rates = "", "".join(rf"\partial_{{{self.letter(x.name)}}} " for x in along)
        sign = "positive" if u.is_positive and not along else "real"
        symbol, text = Symbol(u.name + primes + rates, **{sign: True}), self.letter(u.name)
        # Without the empty group, TeX takes the power of an accented letter for a second prime.
        text = f"{{{{}}{text}{primes}}}" if primes else text
        self._texts[symbol] = f"({rates}{text})" if rates else text
        return symbol

    def flattened(self, expression: Expr) -> Expr:
        """Expand an expression into a sum of products, with primed symbols for derivatives."""
        expression = unbiased(sympify(expression))
        fields = filter(is_field, expression.atoms(AppliedUndef))
        jets = sorted({*expression.atoms(Derivative), *fields, *expression.free_symbols}, key=str)
        return multiplied_out(expression.xreplace({jet: self._symbol(jet) for jet in jets}))

    def text(self, flat: Expr) -> str:
        return str(latex(flat, symbol_names=self._texts, fold_frac_powers=True, ln_notation=True))

    def _new(self, text: str) -> Symbol:
        symbol = Symbol(f"~{len(self._texts):03}", real=True)
        self._texts[symbol] = f"{{{text}}}"
        return symbol

    def offer(self, text: str, expression: Expr) -> None:
        """Register `text` as an abbreviation, for wherever a multiple of the expression appears."""
        if (flat := self.flattened(expression)).is_Add:
            self._offered[self._new(text)] = flat

    def abbreviated(self, flat: Expr, but: Iterable[Symbol] = ()) -> Expr:
        """Return `flat` with abbreviations substituted, other than those in `but`.

        The abbreviations that are used are added to `parts`.
        """
        terms = set(Add.make_args(flat))
        offered = [item for item in self._offered.items() if item[0] not in but]
        for symbol, part in sorted(offered, key=lambda item: -len(item[1].args)):
            for term in sorted(terms, key=str):
                factor = term / part.args[0]
                if _is_plain(factor) and (found := {factor * own for own in part.args}) <= terms:
                    terms = (terms - found) | {factor * symbol}
                    self.parts[symbol] = part
        return Add(*map(self._shortened, sorted(terms, key=str)))

    def _named(self, node: Expr) -> Expr:
        """Return an abbreviation for `node` if it is long, and otherwise the node."""
        if width(self.text(node)) <= _LONGEST_PART:
            return node
        if node not in self._inner:
            self._inner[node] = self._new(f"Q_{{{len(self._inner) + 1}}}")
            self.parts[self._inner[node]] = multiplied_out(node)
        return self._inner[node]

    def _shortened(self, node: Expr) -> Expr:
        if node.is_Add and (named := self._named(node)) != node:
            return named
        short = node.func(*map(self._shortened, node.args)) if node.has(Add) else node
        if short.is_Function and width(self.text(short)) > self._room:  # No line can break it.
            return short.func(*map(self._named, short.args))
        return short

    def _signed(self, term: Expr) -> str:
        is_negative = term.as_coeff_Mul()[0] < 0
        return f"- {self.text(-term)}" if is_negative else f"+ {self.text(term)}"

    def _pieces(self, flat: Expr) -> Iterator[str]:
        """Yield the pieces between which a line may break.

        Terms with the same exponential share a bracket.
        """
        groups = defaultdict(list)
        for term in flat.as_ordered_terms():
            groups[Mul(*(f for f in Mul.make_args(term) if isinstance(f, exp)))].append(term)
        for terms in sorted(groups.values(), key=len):
            if len(terms) < 3 or (factor := _common_factor(terms)) == 1:
                yield from sorted(map(self._signed, terms), key=width)
                continue
            first, *rest = sorted((self._signed(term / factor) for term in terms), key=width)
            yield rf"+ {self.text(factor)} \Bigl[ {first.removeprefix('+ ')}"
            yield from (*rest[:-1], rf"{rest[-1]} \Bigr]")

    def lines(self, flat: Expr) -> list[str]:
        first, *rest = self._pieces(flat)
        lines = [first.removeprefix("+ ")]
        for piece in rest:
            if width(joined := f"{lines[-1]} {piece}") <= self._room:
                lines[-1] = joined
            else:
                lines.append(piece)
        return lines

    def equation(self, left: str, expression: Expr) -> tuple[str, list[str]]:
        """Return the left-hand side and the lines of the right-hand side.

        The right-hand side is never reduced to just its own abbreviation.
        """
        flat = self.flattened(expression)
        same = [symbol for symbol, part in self._offered.items() if part == flat]
        return left, self.lines(self.abbreviated(flat, same))

    def equations(
        self, equations: Mapping[Expr, Expr], evolved: Collection[Expr]
    ) -> list[tuple[str, list[str]]]:
        """Typeset the equation of each field. Those that are not `evolved` are set to zero."""
        lefts = {u: rf"\partial_t {self.letter(u.name)}" for u in evolved}
        return [self.equation(lefts.get(u, "0"), e) for u, e in equations.items()]

    def definitions(self) -> list[tuple[str, list[str]]]:
        """Typeset the definitions of the abbreviations used so far, and of those that they use."""
        done: dict[Symbol, list[str]] = {}
        while waiting := [symbol for symbol in self.parts if symbol not in done]:
            for symbol in waiting:
                done[symbol] = self.lines(self.abbreviated(self.parts[symbol], self._offered))
        return [(self._texts[symbol], done[symbol]) for symbol in sorted(done, key=str)]


def aligned(equations: Iterable[tuple[str, list[str]]], unnumbered: str = "") -> str:
    """Return the rows of an `align` or `aligned` environment.

    `unnumbered` is appended to every row of an equation except its last.
    """
    rows = (f"{left} ={{}} & " + f" {unnumbered}\\\\\n& ".join(lines) for left, lines in equations)
    return " \\\\\n".join(rows)
