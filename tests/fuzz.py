#!/usr/bin/env python3
"""Give CeTA the certificates of random systems and of mutated problems.

usage: fuzz.py BINARY CETA CASES [SEED] < list of problem files to mutate

Each case uses only a few techniques, so that the rare ones get their turn. A YES that has no
certificate is held against the searches for infinite sequences instead.
"""
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

COUNTING = "innermost,bounded-increase,constant-removal,usable-rules,foreign-rules,subterm,loop,pattern,any-strategy"
ON_TERMS = [
    "",
    COUNTING,
    "labelling,subterm,size-change",
    "labelling,rule-removal,lpo",
    "match-bounds,constants-as-letters",
    "pairs-as-rules,tiles,match-bounds",
    "piecewise,uncurrying",
    "transformation,innermost,usable-rules,subterm,size",
    "automaton,pattern",
]
ON_STRINGS = ["", "tiles", "tiles,reversal,labelling", "match-bounds", "sparse-tiling,rule-removal", "matrix", "automaton"]
ARITIES = {"a": 0, "b": 0, "f": 1, "g": 1, "h": 2, "k": 2}
LIBRARY = """
lt(0,s(y)) -> true  lt(x,0) -> false  lt(s(x),s(y)) -> lt(x,y)
le(0,y) -> true  le(s(x),0) -> false  le(s(x),s(y)) -> le(x,y)
plus(0,y) -> y  plus(s(x),y) -> s(plus(x,y))  p(0) -> 0  p(s(x)) -> x
"""


def term(rng: random.Random, depth: int, leaves: list[str], symbols: list[str]) -> str:
    if leaves and (depth == 0 or rng.random() < 0.3):
        return rng.choice(leaves)
    return application(rng, depth, leaves, symbols)


def application(rng: random.Random, depth: int, leaves: list[str], symbols: list[str]) -> str:
    f = rng.choice(symbols) if depth else "a"
    args = [term(rng, depth - 1, leaves, symbols) for _ in range(ARITIES[f])]
    return f"{f}({','.join(args)})" if args else f


def random_terms(rng: random.Random) -> str:
    header = rng.choice(["", "", "", "(STRATEGY INNERMOST)", "(STRATEGY OUTERMOST)", "(THEORY (AC h))", "(THEORY (C h))",
                         "(STRATEGY CONTEXTSENSITIVE (f) (h 1))"])
    symbols = list("afg" if not header and rng.random() < 0.3 else "abfghk")
    rules = ["h(f(b),b) -> b"] if " h" in header or "(h" in header else []
    is_relative = not header and rng.random() < 0.3
    for _ in range(rng.randint(1, 3)):
        lhs = application(rng, rng.randint(1, 3), ["x", "y"], symbols)
        arrow = "->=" if rules and is_relative else "->"
        rules.append(f"{lhs} {arrow} {term(rng, rng.randint(1, 3), re.findall('[xy]', lhs), symbols)}")
    return f"(VAR x y){header}(RULES {'  '.join(rules)})"


def random_strings(rng: random.Random) -> str:
    letters, is_relative = "abc"[: rng.randint(2, 3)], rng.random() < 0.3

    def word(least: int) -> str:
        return " ".join(rng.choices(letters, k=rng.randint(least, 4)))

    rules = [f"{word(1)} {'->=' if i and is_relative else '->'} {word(0)}" for i in range(rng.randint(1, 3))]
    return f"(RULES {' , '.join(rules)})"


def random_loop(rng: random.Random) -> str:
    def number() -> str:
        return rng.choice(["x", "y", "x", "y", "s(x)", "s(y)", "p(x)", "s(s(0))", "plus(x,y)"])

    test = f"{rng.choice(['lt', 'le'])}({number()},{number()})"
    update = f"{rng.choice(['s(x)', 's(x)', number()])},{rng.choice(['y', 'y', number()])}"
    loop = f"loop(x,y) -> if({test},x,y)  if({rng.choice(['true', 'false'])},x,y) -> loop({update})"
    return f"(VAR x y)(RULES {loop} {LIBRARY} {rng.choice(['', 'c -> d  c -> e'])})"


def run(command: list[str]) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


def mutated(rng: random.Random, binary: str, file: str) -> str:
    """Drops a rule, and replaces one name in a right side by another from the same rule."""
    lines = run([binary, "convert", "--to=trs", file]).splitlines()
    rules = [i for i, line in enumerate(lines) if " -> " in line]
    if rules:
        i = rng.choice(rules)
        lhs, rhs = lines[i].split(" -> ", 1)
        leaves = r"(?<![^\s(,])[^\s(),|]+(?![^\s),])"
        places = list(re.finditer(leaves, rhs))
        if places:
            place = rng.choice(places)
            lines[i] = f"{lhs} -> {rhs[:place.start()]}{rng.choice(re.findall(leaves, f'{lhs} {rhs}'))}{rhs[place.end():]}"
        lines[rng.choice(rules)] = ""
    return "\n".join(lines)


def judge(binary: str, ceta: str, text: str, techniques: str) -> tuple[str, list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        problem, certificate = Path(folder, "problem.trs"), Path(folder, "proof.xml")
        problem.write_text(text, encoding="utf-8")

        def prove(form: str, words: str, seconds: float) -> str:
            only = [f"--techniques={words}"] if words else []
            return run([binary, "prove", str(problem), "--threads=1", f"--timeout={seconds}", f"--format={form}", *only])

        answer = json.loads(prove("json", techniques, 0.1) or "{}")
        if "verdict" not in answer:
            return "refused", []
        if answer["rejection"] not in (None, "time ran out while checking"):
            return "OUR CHECKER REJECTS", []
        if answer["verdict"] == "MAYBE":
            return "undecided", []
        if answer["uncertified"]:
            is_wrong = answer["verdict"] == "YES" and prove("text", "loop,pattern,automaton", 0.05).startswith("NO")
            return "BOTH ANSWERS" if is_wrong else "no certificate", answer["techniques"]
        verdict, _, proof = prove("cpf2", techniques, 1).partition("\n")
        if verdict == "MAYBE":
            return "undecided", []
        certificate.write_text(proof, encoding="utf-8")
        is_certified = verdict == answer["verdict"] and run([ceta, str(certificate)]).startswith("CERTIFIED")
        return "certified" if is_certified else "REJECTED", answer["techniques"]


def main() -> int:
    binary, ceta, cases, *seed = sys.argv[1:]
    files = sys.stdin.read().splitlines()

    def case(number: int) -> tuple[str, list[str]]:
        rng = random.Random(f"{seed}{number}")
        match number % 6:
            case 0:
                text, techniques = random_loop(rng), COUNTING
            case 1:
                text, techniques = random_strings(rng), rng.choice(ON_STRINGS)
            case 2 | 3 if files:
                text, techniques = mutated(rng, binary, rng.choice(files)), rng.choice(["", rng.choice(ON_TERMS)])
            case _:
                text, techniques = random_terms(rng), rng.choice(ON_TERMS)
        result = judge(binary, ceta, text, techniques)
        if result[0].isupper():
            print(f"{result[0]} with --techniques={techniques}:\n{text}", flush=True)
        return result

    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(case, range(int(cases))))
    outcomes = Counter(outcome for outcome, _ in results)
    print(dict(outcomes), dict(Counter(name for _, names in results for name in names)), sep="\n")
    return int("certified" not in outcomes or any(outcome.isupper() for outcome in outcomes))


if __name__ == "__main__":
    sys.exit(main())
