#!/usr/bin/env python3
"""Makes one or two slips in each of many programs, and holds every YES against an evaluation on small inputs.

    tests/mutants.py BINARY FOLDER... [--count 2000] [--seed 1] [--timeout 0.5] [--jobs 1] [--keep FOLDER]

The evaluation is in ground.py, and shares nothing with the prover but `convert`, which reads the programs. It
covers full, innermost, context-sensitive and conditional rewriting, and other files are skipped. It runs on
all mutants, so the table also shows how many of the loops that the prover finds it can see.

The exit status is 1 if a YES has a loop, if the prover fails, or if the evaluation finds no loop at all. A YES
whose evaluation reached a limit in a deep recursion is listed for a reader, but is no failure: it may only be slow.
"""
import argparse
import json
import random
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace as changed
from pathlib import Path

from ground import Program, Rule, Term, find_loop
from planted import parse, places, replace, show, variables_of


def read(text: str) -> Program | None:
    """The program that `convert --to trs` wrote, if the evaluation covers its kind."""
    head, _, body = text.partition("(RULES\n")
    if not body or "THEORY" in head or "OUTERMOST" in head or " ->= " in body:
        return None
    variables, rules = head.splitlines()[0][len("(VAR ") : -1].split(), []
    for line in body.splitlines()[:-1]:
        sides, _, conditions = line.strip().partition(" | ")
        left, right = (parse(side, variables) for side in sides.split(" -> "))
        parts = (re.split(r" (->|-><-) ", each) for each in conditions.split(", ") if each)
        rules.append(Rule(left, right, tuple((parse(s, variables), arrow, parse(t, variables)) for s, arrow, t in parts)))
    entries = (entry.split() for entry in re.findall(r"^  \((.*)\)$", head, re.MULTILINE))
    active = {name: tuple(map(int, numbers)) for name, *numbers in entries}
    program = Program(tuple(rules), "INNERMOST" in head, active)
    return program if is_well_formed(program) else None


def written(program: Program) -> str:
    terms = [term for rule in program.rules for term in rule.terms()]
    lines = [f"(VAR {' '.join(sorted(set().union(*map(variables_of, terms))))})"]
    if program.is_innermost:
        lines.append("(STRATEGY INNERMOST)")
    arities = program.arities()
    frozen = {f: active for f, active in program.active.items() if len(active) < arities.get(f, 0)}
    if frozen:
        entries = (f"({' '.join([f, *map(str, active)])})" for f, active in frozen.items())
        lines.append(f"(STRATEGY CONTEXTSENSITIVE {' '.join(entries)})")
    lines.append("(RULES")
    for rule in program.rules:
        conditions = ", ".join(f"{show(s)} {'->*' if arrow == '->' else arrow} {show(t)}" for s, arrow, t in rule.conditions)
        lines.append(f"  {show(rule.left)} -> {show(rule.right)}" + (f" | {conditions}" if conditions else ""))
    return "\n".join([*lines, ")\n"])


def is_well_formed(program: Program) -> bool:
    """Every variable is bound before it is used. Any other mutant would get NO at once."""
    for rule in program.rules:
        bound = variables_of(rule.left)
        for s, arrow, t in rule.conditions:
            if not variables_of(s) <= bound or arrow != "->" and not variables_of(t) <= bound:
                return False
            bound |= variables_of(t)
        if isinstance(rule.left, str) or not variables_of(rule.right) <= bound:
            return False
    return bool(program.rules)


# Each slip gets a subterm of a rule, and gives the terms that may take its place.
Slip = Callable[[Term, Rule, Program], list[Term]]


def arguments(term: Term) -> tuple[Term, ...]:
    return () if isinstance(term, str) else term[1:]


def swap_arguments(part: Term, rule: Rule, program: Program) -> list[Term]:
    """This also swaps the branches of an `if`."""
    pairs = [(i, j) for j in range(1, len(arguments(part)) + 1) for i in range(1, j)]
    return [replace(replace(part, (i,), part[j]), (j,), part[i]) for i, j in pairs]


def drop_symbol(part: Term, rule: Rule, program: Program) -> list[Term]:
    return list(arguments(part))


def add_successor(part: Term, rule: Rule, program: Program) -> list[Term]:
    return [(f, part) for f, arity in program.constructors().items() if arity == 1]


def swap_constant(part: Term, rule: Rule, program: Program) -> list[Term]:
    is_constant = not isinstance(part, str) and not arguments(part)
    return [(c,) for c, arity in program.constructors().items() if arity == 0 and is_constant]


def swap_variable(part: Term, rule: Rule, program: Program) -> list[Term]:
    return sorted(variables_of(rule.left)) if isinstance(part, str) else []


def swap_function(part: Term, rule: Rule, program: Program) -> list[Term]:
    others = [f for f, arity in program.arities().items() if arity == len(arguments(part)) > 0]
    return [(f, *arguments(part)) for f in others]


def ill_typed(part: Term, rule: Rule, program: Program) -> list[Term]:
    """Any small term of the program, whatever its type."""
    parts = (it for other in program.rules for term in other.terms() for _, it in places(term))
    return [it for it in parts if len(list(places(it))) <= 4]


SLIPS: list[Slip] = [swap_arguments, drop_symbol, add_successor, swap_constant, swap_variable, swap_function, ill_typed]


def mutate(program: Program, rng: random.Random) -> Program:
    """The program with one change, which may be none or leave a variable unbound."""
    rules, way = list(program.rules), rng.randrange(len(SLIPS) + 2)
    # Large rules hold the recursion and its guards.
    index = rng.choices(range(len(rules)), [len(list(places(rule.right))) + 2 * len(rule.conditions) + 1 for rule in rules])[0]
    if way == len(SLIPS):
        del rules[rng.randrange(len(rules))]
    elif way == len(SLIPS) + 1:
        # Exchanging two right sides swaps the branches of an auxiliary `if`, or the outcomes of a test.
        other = rng.choice([i for i, rule in enumerate(rules) if rule.left[0] == rules[index].left[0]])
        first, second = rules[index], rules[other]
        rules[index], rules[other] = changed(first, right=second.right), changed(second, right=first.right)
    else:
        rule = rules[index]
        terms = rule.terms()
        spots = [(i, at, part) for i, term in enumerate(terms) for at, part in places(term) if i > 0 or rng.random() < 0.3]
        options = [(i, at, new) for i, at, part in spots if (new := SLIPS[way](part, rule, program))]
        if options:
            i, at, new = rng.choice(options)
            terms[i] = replace(terms[i], at, rng.choice(new))
            conditions = zip(terms[2::2], (arrow for _, arrow, _ in rule.conditions), terms[3::2])
            rules[index] = Rule(terms[0], terms[1], tuple(conditions))
    return changed(program, rules=tuple(rules))


def mutants(programs: dict[str, Program], count: int, rng: random.Random) -> list[tuple[str, Program]]:
    """Distinct mutants of each program in turn, a quarter of them with two changes."""
    seen, found, names = {written(program) for program in programs.values()}, [], list(programs)
    for _ in range(100 * count):
        if len(found) == count:
            break
        name = names[len(found) % len(names)] if rng.random() < 0.9 else rng.choice(names)
        mutant = mutate(programs[name], rng)
        if is_well_formed(mutant) and rng.random() < 0.25:
            mutant = mutate(mutant, rng)
        if is_well_formed(mutant) and (text := written(mutant)) not in seen:
            seen.add(text)
            found.append((name, mutant))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary")
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--timeout", default="0.5", help="seconds for each proof")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="where to write the mutants that are listed, and MAYBEs with a loop")
    parser.add_argument("--prover", help="a program to run in place of BINARY for `prove`, such as a mock")
    args = parser.parse_args()

    def run(binary: str, *words: str, text: str = "") -> str:
        return subprocess.run([binary, *words], input=text, capture_output=True, text=True).stdout

    def prove(text: str) -> tuple[str, list[str]]:
        options = ["--format", "json", "--threads", "1", "--timeout", args.timeout]
        try:
            answer = json.loads(run(args.prover or args.binary, "prove", "-", *options, text=text))
        except json.JSONDecodeError:
            return "ERROR", []
        return answer["verdict"], answer["techniques"]

    files = [path for folder in args.folders for path in sorted(folder.rglob("*")) if path.suffix in (".trs", ".ari")]
    programs = {path.stem: it for path in files if (it := read(run(args.binary, "convert", str(path), "--to", "trs")))}
    if not programs:
        sys.exit("no program of a kind that the evaluation covers")
    print(f"{len(programs)} programs, {len(files) - len(programs)} files skipped", flush=True)
    cases = mutants(programs, args.count, random.Random(args.seed))
    texts = [written(mutant) for _, mutant in cases]
    tally: Counter[tuple[str, str]] = Counter()
    techniques: Counter[str] = Counter()
    with ThreadPoolExecutor(args.jobs) as pool:
        for i, (verdict, used) in enumerate(pool.map(prove, texts)):
            name, mutant = cases[i]
            outcome, call = find_loop(mutant, programs[name], random.Random(f"{args.seed} {i}"))
            tally[verdict, outcome] += 1
            techniques.update(used if verdict == "YES" else [])
            is_listed = verdict == "ERROR" or verdict == "YES" and outcome != "ends"
            if is_listed:
                print(f"mutant {i} of {name}\t{verdict}\t{outcome}\t{call}", flush=True)
            if args.keep and (is_listed or (verdict, outcome) == ("MAYBE", "loops")):
                args.keep.mkdir(parents=True, exist_ok=True)
                (args.keep / f"{verdict}-{i}-{name}.trs").write_text(f"{texts[i]}(COMMENT {outcome}: {call})\n")

    outcomes, verdicts = ["loops", "gave up", "ends"], ["YES", "NO", "MAYBE", "ERROR"]
    print("\t".join(["verdict", "mutants", *outcomes]))
    for verdict in verdicts:
        counts = [tally[verdict, outcome] for outcome in outcomes]
        print("\t".join(map(str, [verdict, sum(counts), *counts])))
    print("YES by:", ", ".join(f"{name} {count}" for name, count in techniques.most_common()))
    has_failed = tally["YES", "loops"] or any(tally["ERROR", outcome] for outcome in outcomes)
    sys.exit(1 if has_failed or not any(tally[verdict, "loops"] for verdict in verdicts) else 0)


if __name__ == "__main__":
    main()
