"""Evaluates a program on small ground inputs, by the definition of rewriting, and looks for a call that calls itself.

Each call is evaluated innermost, with every rule that applies. Where the question allows other orders, random
sequences are tried too. Most inputs are well typed. Others hold a constant that no rule has, a term of another
type, or a call, which may be stuck.

No rule knows that constant, so it stands for any term. Unless rewriting is innermost, a call therefore also loops
if it leads to itself with something else in the place of the constant.
"""
import itertools
import random
from collections.abc import Iterator
from dataclasses import dataclass

from planted import places, replace, show

# A term is the name of a variable, or a tuple of a symbol and its arguments.
Term = str | tuple
Bindings = dict[str, Term]

UNKNOWN = ("?",)
INPUTS_PER_FUNCTION = 400
WALKS_PER_FUNCTION = 8
MAX_STEPS, MAX_DEPTH, MAX_SIZE, MAX_VALUES, MAX_WALK = 1500, 120, 300, 4, 40
# A limit that is reached within this depth of calls is no sign of a loop.
SHALLOW = 40
# After this many calls of one function have reached a limit, only its inputs with the unknown constant are tried.
MAX_GIVING_UP = 6


@dataclass(frozen=True)
class Rule:
    left: Term
    right: Term
    # Each has two sides, and `->` or `-><-` between them.
    conditions: tuple[tuple[Term, str, Term], ...]

    def terms(self) -> list[Term]:
        return [self.left, self.right, *(side for s, _, t in self.conditions for side in (s, t))]


@dataclass(frozen=True)
class Program:
    rules: tuple[Rule, ...]
    is_innermost: bool
    # The active arguments of some symbols, counted from 1.
    active: dict[str, tuple[int, ...]]

    def arities(self) -> dict[str, int]:
        parts = (part for rule in self.rules for term in rule.terms() for _, part in places(term))
        return {part[0]: len(part) - 1 for part in parts if not isinstance(part, str)}

    def constructors(self) -> dict[str, int]:
        defined = {rule.left[0] for rule in self.rules}
        return {f: arity for f, arity in self.arities().items() if f not in defined}


class Loops(Exception):
    """Holds the call that calls itself."""


class GivesUp(Exception):
    """A limit on steps, depth or size was reached."""


def match(pattern: Term, term: Term, bindings: Bindings) -> bool:
    if isinstance(pattern, str):
        return bindings.setdefault(pattern, term) == term
    if pattern[0] != term[0]:
        return False
    for i in range(1, len(pattern)):
        if not match(pattern[i], term[i], bindings):
            return False
    return True


def instance(term: Term, bindings: Bindings) -> Term:
    return bindings[term] if isinstance(term, str) else (term[0], *[instance(it, bindings) for it in term[1:]])


def generalised(term: Term) -> Term:
    return "?" if term == UNKNOWN else (term[0], *map(generalised, term[1:]))


def size(term: Term) -> int:
    total, pending = 0, [term]
    while pending and total <= MAX_SIZE:
        total += 1
        pending += pending.pop()[1:]
    return total


class Evaluator:
    def __init__(self, program: Program) -> None:
        self.program, self.steps = program, 0
        self.rules: dict[str, list[Rule]] = {}
        for rule in program.rules:
            self.rules.setdefault(rule.left[0], []).append(rule)
        self.known: dict[Term, list[Term]] = {}
        # The calls that are being evaluated, and the first of them as a pattern.
        self.calls: set[Term] = set()
        self.pattern: Term | None = None

    def active(self, term: Term) -> range | tuple[int, ...]:
        return self.program.active.get(term[0], range(1, len(term)))

    def values(self, term: Term) -> list[Term]:
        """Some of the normal forms that innermost steps reach."""
        if term not in self.known:
            active = self.active(term)
            choices = [self.values(term[i]) if i in active else [term[i]] for i in range(1, len(term))]
            calls = [(term[0], *row) for row in itertools.islice(itertools.product(*choices), MAX_VALUES)]
            self.known[term] = list(dict.fromkeys(value for call in calls for value in self.enter(call)))[:MAX_VALUES]
        return self.known[term]

    def enter(self, call: Term) -> list[Term]:
        if call[0] not in self.rules:
            return [call]
        if call in self.known:
            return self.known[call]
        if call in self.calls:
            raise Loops(call)
        if self.pattern and self.calls and match(self.pattern, call, {}):
            raise Loops(self.pattern)
        self.steps += 1
        if self.steps > MAX_STEPS or len(self.calls) > MAX_DEPTH or size(call) > MAX_SIZE:
            raise GivesUp
        self.calls.add(call)
        values = [value for result in self.contracta(call) for value in self.values(result)]
        self.calls.remove(call)
        self.known[call] = list(dict.fromkeys(values))[:MAX_VALUES] or [call]
        return self.known[call]

    def contracta(self, call: Term) -> Iterator[Term]:
        for rule in self.rules.get(call[0], []):
            if match(rule.left, call, bindings := {}):
                yield from (instance(rule.right, it) for it in self.solutions(rule.conditions, bindings))

    def solutions(self, conditions: tuple[tuple[Term, str, Term], ...], bindings: Bindings) -> Iterator[Bindings]:
        if not conditions:
            yield bindings
            return
        (s, arrow, t), rest = conditions[0], conditions[1:]
        values = self.values(instance(s, bindings))
        if arrow != "->":
            if set(values) & set(self.values(instance(t, bindings))):
                yield from self.solutions(rest, bindings)
            return
        for value in values:
            if match(t, value, more := dict(bindings)):
                yield from self.solutions(rest, more)

    def evaluate(self, call: Term) -> None:
        self.steps, self.calls, self.pattern = 0, set(), None
        is_normal = all(self.values(call[i]) == [call[i]] for i in self.active(call))
        # Only the first call can be the pattern, so its arguments must need no evaluation.
        if is_normal and not self.program.is_innermost:
            self.pattern = generalised(call)
        self.values(call)

    def steps_from(self, term: Term, at: tuple[int, ...] = ()) -> Iterator[tuple[tuple[int, ...], Term, Term]]:
        yield from ((at, term, result) for result in self.contracta(term))
        for i in self.active(term):
            yield from self.steps_from(term[i], (*at, i))

    def walk(self, term: Term, rng: random.Random) -> None:
        """Takes random steps at active positions. A redex loops if it recurs at or below its position."""
        self.steps, self.calls, self.pattern = 0, set(), None
        above: list[tuple[tuple[int, ...], Term]] = []
        for _ in range(MAX_WALK):
            if size(term) > MAX_SIZE // 3 or not (steps := list(self.steps_from(term))):
                return
            # The outermost step is the one that innermost evaluation is least likely to have taken.
            at, redex, result = steps[0] if rng.random() < 0.5 else rng.choice(steps)
            above = [(position, call) for position, call in above if at[: len(position)] == position]
            if any(match(generalised(call), redex, {}) for _, call in above if call[0] == redex[0]):
                raise Loops(redex)
            above.append((at, redex))
            term = replace(term, at, result)


class Inputs:
    """Random arguments, of the types that the rules of a program suggest."""

    def __init__(self, program: Program, rng: random.Random) -> None:
        self.rng, self.arities, self.parent = rng, program.arities(), {}
        # A symbol whose rules only select an argument, as `if` does, may be used at several types.
        typed = {rule.left[0] for rule in program.rules if not isinstance(rule.right, str)} | set(program.constructors())
        for n, rule in enumerate(program.rules):
            terms = rule.terms()

            def slot(term: Term) -> tuple:
                return ("variable", n, term) if isinstance(term, str) else (term[0], 0) if term[0] in typed else (n, term)

            for s, t in zip(terms[::2], terms[1::2]):
                self.parent[self.sort(slot(s))] = self.sort(slot(t))
            for part in (part for term in terms for _, part in places(term) if not isinstance(part, str)):
                for i in range(1, len(part)):
                    if part[0] in typed or not isinstance(part[i], str) and part is rule.left:
                        self.parent[self.sort(slot(part[i]))] = self.sort((part[0], i))
        self.constructors: dict[tuple, list[str]] = {}
        for f in program.constructors():
            self.constructors.setdefault(self.sort((f, 0)), []).append(f)

    def sort(self, slot: tuple) -> tuple:
        while self.parent.get(slot, slot) != slot:
            slot = self.parent[slot]
        return slot

    def term(self, f: str, depth: int, oddness: float) -> Term:
        """`oddness` is the chance that a subterm ignores its type."""
        arguments = []
        for i in range(1, self.arities[f] + 1):
            options, chance = self.constructors.get(self.sort((f, i)), []), self.rng.random()
            if chance < oddness:
                options = list(self.arities) if chance < oddness / 2 else []
            goes_on = depth > 0 and self.rng.random() < 0.65
            fitting = [g for g in options if (self.arities[g] > 0) == goes_on] or [g for g in options if not self.arities[g]]
            arguments.append(self.term(self.rng.choice(fitting), depth - 1, oddness) if fitting else UNKNOWN)
        return (f, *arguments)

    def calls(self, f: str, count: int) -> list[Term]:
        calls = (self.term(f, self.rng.randint(1, 5), self.rng.choice([0, 0, 0.15, 0.3, 0.5])) for _ in range(count))
        return sorted(dict.fromkeys(calls), key=size)


def find_loop(program: Program, original: Program, rng: random.Random) -> tuple[str, str]:
    """`loops`, `gave up` or `ends`, and the call that shows it. The types are those of the `original`."""
    evaluator, inputs, outcome = Evaluator(program), Inputs(original, rng), ("ends", "")
    for f in filter(evaluator.rules.get, inputs.arities):
        calls, given_up = inputs.calls(f, INPUTS_PER_FUNCTION), 0
        walks = [] if program.is_innermost else rng.sample(calls, min(len(calls), WALKS_PER_FUNCTION))
        for call, is_walk in [(it, False) for it in calls] + [(it, True) for it in walks]:
            try:
                if is_walk:
                    evaluator.walk(call, rng)
                elif given_up < MAX_GIVING_UP or given_up < 3 * MAX_GIVING_UP and "?" in show(call):
                    evaluator.evaluate(call)
            except Loops as found:
                return "loops", show(found.args[0])
            except (GivesUp, RecursionError):
                given_up += 1
                if len(evaluator.calls) > SHALLOW and not outcome[1]:
                    outcome = "gave up", show(call)
    return outcome
