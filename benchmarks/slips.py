"""Right answers to the exercises in `cases/`, each with one slip put in."""

import tomllib
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

from cflang.core.automata.pda import PDA, Move
from cflang.core.errors import Place
from cflang.core.grammar.value import Grammar, Rule
from cflang.core.language import Language
from cflang.core.questions.comparison import compare
from cflang.lang.interpreter import Interpreter, room_to_work

CASES = Path(__file__).parent / "cases"


class Slip(NamedTuple):
    """`script` binds L, and G to the right answer. `old` is the rule or move that was right, and `new` the wrong one."""

    name: str
    script: str
    language: Language
    wrong: Grammar | PDA
    old: Rule | Move | None
    new: Rule | Move | None


def _misspelt(random: Random, row: tuple, symbols: list) -> tuple:
    at = random.randrange(len(row)) if row else 0
    anywhere, symbol = random.randint(0, len(row)), (random.choice(symbols),)
    return random.choice(
        [
            row[:at] + symbol + row[at + 1 :],
            row[:at] + row[at + 1 :],
            row[:anywhere] + symbol + row[anywhere:],
            row[:at] + row[at : at + 2][::-1] + row[at + 2 :],
        ]
    )


def _other_rule(random: Random, grammar: Grammar, rule: Rule) -> Rule:
    symbols = [*grammar.variables, *grammar.alphabet]
    if random.random() < 0.25:  # a body that has nothing to do with the right one
        return rule._replace(body=tuple(random.choices(symbols, k=random.randint(0, 3))))
    return rule._replace(body=_misspelt(random, rule.body, symbols))


def _other_move(random: Random, pda: PDA, move: Move) -> Move:
    symbols = list(pda.stack_alphabet)
    return random.choice(
        [
            move._replace(source=random.choice(pda.states)),
            move._replace(read=random.choice([*pda.alphabet, ""])),
            move._replace(pop=(random.choice(symbols),)),
            move._replace(target=random.choice(pda.states)),
            move._replace(push=_misspelt(random, move.push, symbols)),
        ]
    )


def _slipped(random: Random, right: Grammar | PDA) -> tuple:
    """One rule or move is dropped, added or changed."""
    parts = right.rules if isinstance(right, Grammar) else right.moves
    part = random.choice(parts)
    other = (_other_rule if isinstance(right, Grammar) else _other_move)(random, right, part)
    old, new = random.choice([(part, None), (None, other), (part, other), (part, other)])
    kept = [each for each in (*parts, new) if each not in (old, None)]
    if isinstance(right, Grammar):
        return right.with_rules(kept), old, new
    return PDA(right.start, right.stack, right.finals, kept, and_empty=right.acceptance == "both"), old, new


def right_answers() -> Iterator[tuple[str, str]]:
    """The name of each, and a script that binds G and L."""
    for path in sorted(CASES.glob("*homework.toml")):
        for case in tomllib.loads(path.read_text(encoding="utf-8"))["case"]:
            if case["value"] and case["script"].rstrip().endswith("G == L"):
                yield case["name"], case["script"].rpartition("G == L")[0]


def slips(seed: int) -> Iterator[Slip]:
    """One for each right answer. It shows on a word of at most 14 symbols."""
    for name, script in right_answers():
        session, random = Interpreter(), Random(f"{seed} {name}")
        session.run(Place.whole(script), lambda _: None)
        right, language = session.names["G"].value, session.names["L"].value
        for _ in range(20 if isinstance(right, Grammar | PDA) and isinstance(language, Language) else 0):
            wrong, old, new = _slipped(random, right)
            with room_to_work():
                is_wrong = compare(wrong, language, True, 14).holds is False
            if is_wrong:
                yield Slip(name, script, language, wrong, old, new)
                break
