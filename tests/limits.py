#!/usr/bin/env python3
"""Holds lpo-tui to its limits on time and memory, on systems that grow with a parameter.

    tests/limits.py BINARY [--only NAME ...] [--sizes 100 1000 5000] [--limits 1024 2048] [--files FILE ...]

Each run must end within a second of --timeout, with a verdict or a message. There is one family for each
technique that builds something large. `--print NAME N` writes one system.
"""
import argparse
import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path

GRACE = 1.0


def tower(symbol: str, n: int, term: str) -> str:
    return f"{symbol}(" * n + term + ")" * n


def each(n: int, pattern: str, separator: str = ",") -> str:
    return separator.join(pattern.format(i=i, j=(i + 1) % n) for i in range(n))


def terms(rules: Iterable[str], head: str = "", variables: int = 0) -> str:
    return f"(VAR x y z {each(variables, 'x{i} y{i}', ' ')})\n{head}\n(RULES\n" + "\n".join(rules) + "\n)"


def words(rules: Iterable[str]) -> str:
    return "(RULES\n" + ",\n".join(rules) + "\n)"


def word(length: int, letters: int) -> str:
    return " ".join(f"l{random.randrange(letters)}" for _ in range(length))


# No technique decides these rules, so that each gets its turn on a system that has them.
HARD = [
    "h(x) -> k(even(x),x)", "k(true,s(s(x))) -> h(s(half(x)))", "k(false,s(s(x))) -> h(s(triple(s(s(x)))))",
    "even(0) -> true", "even(s(0)) -> false", "even(s(s(x))) -> even(x)",
    "half(0) -> 0", "half(s(s(x))) -> s(half(x))", "triple(0) -> 0", "triple(s(x)) -> s(s(s(triple(x))))",
]

FAMILIES: dict[str, Callable[[int], str]] = {
    # The dependency graph has n² edges.
    "complete-graph": lambda n: terms([f"f(c{i}(x),y) -> f(y,d{i}(c{i}(x)))" for i in range(n)] + ["d0(x) -> x"]),
    "innermost-graph": lambda n: terms([f"f(c{i}(x),y) -> f(g(y),c{i}(x))" for i in range(n)] + ["g(s(x)) -> x"], "(STRATEGY INNERMOST)"),
    # Path orders, size change and the subterm criterion compare all arguments with each other.
    "wide": lambda n: terms(HARD + [f"half(w({each(n, 'x{i}')})) -> h(w({each(n, 'half(x{j})')}))"], variables=n),
    "wide-pair": lambda n: terms([f"f(s(x),{each(n, 'x{i}')}) -> f(x0,{each(n, 'x{j}')})", f"f(x,{each(n, 'p(x{i})')}) -> f(s(x),{each(n, 'x{j}')})"], variables=n),
    # Encodings, caps and interpretations follow every level.
    "deep": lambda n: terms(HARD + [f"half({tower('s', n, 'x')}) -> {tower('half', n, 'h(x)')}"]),
    "deep-innermost": lambda n: terms(HARD + [f"half({tower('t', n, 'x')}) -> {tower('half', n, 'h(x)')}"], "(STRATEGY INNERMOST)"),
    "comb": lambda n: terms(HARD + ["half(" + "p(y," * n + "x" + ")" * n + ") -> " + "p(half(y)," * n + "h(x)" + ")" * n]),
    # The switch to innermost needs n² critical pairs.
    "overlaps": lambda n: terms(HARD + [f"triple(p(x,c{i})) -> c{i}\ntriple(p(c{i},y)) -> y" for i in range(n)]),
    "deep-overlaps": lambda n: terms(HARD + [f"{tower('triple', n, 't(x)')} -> x", "triple(triple(x)) -> triple(x)"]),
    # Unifiers are exponential as trees, in narrowing and in the searches for loops.
    "doubling": lambda n: terms(HARD + [f"half(w({each(n, 'x{i}')},{each(n, 'x{i}')})) -> h(half(w({each(n, 'x{j}')},{each(n - 1, 'p(x{i},x{i})')},0)))"], variables=n),
    # Semantic labelling, root labelling and automata have tables over the signature.
    "constants": lambda n: terms(HARD + [f"half(c{i}) -> c{(i + 1) % n}" for i in range(n)]),
    # Bounded increase and pair transformations split cases.
    "guards": lambda n: terms(["gt(s(x),s(y)) -> gt(x,y)", "gt(s(x),0) -> true", "gt(0,y) -> false"] + [f"f{i}(true,x,y) -> f{(i + 1) % n}(gt(x,y),s(x),s(s(y)))\nf{i}(false,x,y) -> f{i // 2}(gt(y,x),y,x)" for i in range(n)], "(STRATEGY INNERMOST)"),
    "applicative": lambda n: terms([f"a(a(f{i},a(s,x)),y) -> a(a(f{(i + 1) % n},y),a(a(f{i // 2},x),a(s,y)))" for i in range(n)]),
    "spine": lambda n: terms(["a(" * n + "f" + ",x)" * n + " -> " + "a(" * n + "f" + ",a(s,x))" * (n - 1) + ",g)", "a(s,x) -> x"]),
    "outermost": lambda n: terms(HARD + [f"half(p({tower('s', n, 'x')},y)) -> half(p(y,h(x)))"] + [f"p(c{i},x) -> x" for i in range(n)], "(STRATEGY OUTERMOST)"),
    "frozen-calls": lambda n: terms([f"f{i}(x) -> cons(x,f{(i + 1) % n}(tl(x)))" for i in range(n)] + HARD + ["tl(cons(x,y)) -> h(y)"], "(STRATEGY CONTEXTSENSITIVE (cons 1))"),
    "weak-chain": lambda n: terms([f"f{i}(x) ->= f{i + 1}(s(x))" for i in range(n)] + [f"f{n}(x) -> h(x)"] + HARD),
    "sums": lambda n: terms(HARD + ["half(" + "plus(s(x)," * n + "y" + ")" * n + ") -> h(plus(x,y))"] + [f"plus(c{i},x) -> plus(x,c{i + 1})" for i in range(n)], "(THEORY (AC plus))"),
    "conditions": lambda n: terms(HARD + [f"half(t(x)) -> h(x{n - 1}) | " + each(n, "even(x) -> x{i}", ", ")], variables=n),
    "carried-variables": lambda n: terms([f"f(s(x)) -> w({each(n, 'x{i}')}) | " + each(n, "f(x) -> x{i}", ", ")], variables=n),
    # Tiles, sparse tiling and match-bounds have tables over the alphabet, and over the places of each letter.
    "alphabet": lambda n: words(f"{word(2, n)} -> {word(3, n)}" for _ in range(4 * n)),
    "few-letters": lambda n: words(f"{word(14, 2)} -> {word(15, 2)}" for _ in range(n)),
    "long-sides": lambda n: words(f"{word(n, 3)} -> {word(n + 1, 3)}" for _ in range(12)),
    "periodic": lambda n: words(["a b " * n + "-> " + "b a " * n + "a", "a a b -> b a b", "b b -> a b a"]),
    "weak-words": lambda n: words(f"{word(5, 4)} {'->=' if i else '->'} {word(6, 4)}" for i in range(n)),
}


def system(name: str, n: int) -> str:
    random.seed(n)
    return FAMILIES[name](n)


def run(binary: str, path: Path, mebibytes: int, timeout: float) -> tuple[str, float, int]:
    """What became of one run, its seconds, and its resident MiB. A limit of 0 means none."""
    def restrict() -> None:
        if mebibytes:
            resource.setrlimit(resource.RLIMIT_AS, (mebibytes << 20, mebibytes << 20))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (int(timeout) * 4 + 20,) * 2)

    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as errors:
        start = time.monotonic()
        child = subprocess.Popen([binary, "prove", str(path), f"--timeout={timeout}"], stdout=out, stderr=errors, preexec_fn=restrict)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.monotonic() - start
        code = child.returncode = os.waitstatus_to_exitcode(status)
        stream = errors if code else out
        stream.seek(0)
        lines = stream.read(2000).decode(errors="replace").strip().splitlines() or [""]
    # Warnings come before an error.
    line = next((it for it in lines if not it.startswith(("warning", " "))), "")[:70]
    is_orderly = line in ("YES", "NO", "MAYBE") if code == 0 else code in (2, 3) and bool(line)
    fault = "" if is_orderly else f"FAULT exit {code}: "
    late = "FAULT late: " if seconds > timeout + GRACE else ""
    return fault + late + line, seconds, usage.ru_maxrss >> 10


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary", nargs="?")
    parser.add_argument("--only", nargs="*", choices=list(FAMILIES), default=list(FAMILIES))
    parser.add_argument("--sizes", nargs="+", type=int, default=[100, 1000, 5000])
    parser.add_argument("--limits", nargs="+", type=int, default=[1024, 2048], help="on the address space, in MiB; 0 for none")
    parser.add_argument("--timeout", type=float, default=5)
    parser.add_argument("--files", nargs="+", type=Path, default=[], help="further systems")
    parser.add_argument("--print", nargs=2, metavar=("NAME", "N"))
    arguments = parser.parse_args()
    if arguments.print:
        print(system(arguments.print[0], int(arguments.print[1])))
        return 0
    if not arguments.binary:
        parser.error("name the binary")
    faults = 0
    with tempfile.TemporaryDirectory() as folder:
        paths: list[Path] = list(arguments.files)
        for name in arguments.only:
            for n in arguments.sizes:
                paths.append(Path(folder, f"{name}-{n}.trs"))
                paths[-1].write_text(system(name, n))
        for path in paths:
            for limit in arguments.limits:
                outcome, seconds, resident = run(arguments.binary, path, limit, arguments.timeout)
                faults += outcome.startswith("FAULT")
                print(f"{path.stem:24}{limit:6} MiB{seconds:7.2f} s{resident:6} MiB used  {outcome}", flush=True)
    print(f"{len(paths) * len(arguments.limits) - faults} passed, {faults} failed")
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
