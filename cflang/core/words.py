"""Words: tuples of terminals, and how text is split into them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import chain, pairwise

Word = tuple[str, ...]

EPSILONS = ("ε", "ϵ", "λ", "Λ", "ɛ")
_TWO_LETTERS = re.compile(r"[^\W\d_]{2}")
_LONGEST_PIECE = 100  # anything longer is no word of a sentence


def shortlex(word: Word) -> tuple[int, Word]:
    """The order of words: by length, then alphabetically."""
    return len(word), word


def agreeing(first: Sequence[object], second: Sequence[object]) -> int:
    """The length of their common prefix."""
    return next((at for at, (a, b) in enumerate(zip(first, second)) if a != b), min(len(first), len(second)))


def edit_distance(first: Sequence[object], second: Sequence[object]) -> int:
    """The fewest symbols to insert, delete or replace."""
    row = list(range(len(second) + 1))
    for i, mine in enumerate(first, 1):
        above, row = row, [i]
        for j, theirs in enumerate(second, 1):
            row.append(min(above[j] + 1, row[j - 1] + 1, above[j - 1] + (mine != theirs)))
    return row[-1]


def alphabet_of(symbols: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(set(symbols)))


def split(text: str, alphabet: Collection[str] = (), whole: bool = False) -> Word:
    """Split text into terminals, at blanks and by longest match.

    What the alphabet cannot spell falls apart into characters. It stays in one piece where the text is
    written in blank-separated tokens (or is `whole`) and the alphabet, if there is one, has tokens too.
    """
    known = frozenset(alphabet)
    if text in known:
        return (text,)
    if text in EPSILONS and not whole:
        return ()
    sizes = sorted({len(symbol) for symbol in known}, reverse=True)
    if any(char.isspace() for symbol in known for char in symbol):
        return _longest_match(text, known, sizes) or _leftovers(text, known, sizes)
    chunks = [text] if whole else text.split()
    if sizes == [1] and not whole:
        return tuple("".join(chunks))

    def terminals(chunk: str) -> Word:
        if matched := _longest_match(chunk, known, sizes):
            return matched
        is_token = whole or (chunks != [text] and (chunk.isalnum() or not known))
        return (chunk,) if is_token else _leftovers(chunk, known, sizes)

    pieces = {chunk: terminals(chunk) for chunk in set(chunks)}
    return tuple(chain.from_iterable(map(pieces.__getitem__, chunks)))


def split_at_blanks(text: str, alphabet: Collection[str]) -> Word:
    """Each piece between blanks is one terminal, as in NLTK."""
    return () if text in EPSILONS and text not in alphabet else tuple(text.split())


def _parts_letters(word: Word) -> bool:
    return any((left[-1] + right[0]).isalpha() for left, right in pairwise(word))


def spelt_out(text: str, alphabet: Collection[str]) -> dict[str, Word]:
    """The pieces of a sentence that are no terminals, and that `split` cuts between two letters.

    Where no terminal is a word of several letters, text is no sentence, and cutting it is all that can be meant.
    """
    known, pieces = frozenset(alphabet), text.split()
    if not any(map(_TWO_LETTERS.search, known)):
        return {}
    if len(pieces) == 1 and not pieces[0].isalpha():
        return {}
    phrases = (symbol for symbol in known if " " in symbol and symbol in text)
    whole = known.union(*(phrase.split() for phrase in phrases))
    sizes = sorted(set(map(len, known)), reverse=True)
    found = {}
    for piece in dict.fromkeys(pieces):
        if piece not in whole and len(piece) <= _LONGEST_PIECE:
            word = _longest_match(piece, known, sizes) or ()
            if _parts_letters(word):
                found[piece] = word
    return found


def _longest_match(text: str, known: frozenset[str], sizes: list[int]) -> Word | None:
    """The split that takes the longest terminal wherever the rest can still be split."""
    if len(text) > 1000:  # most texts need no going back, and a regex finds those splits faster
        greedy = tuple(re.findall("|".join(map(re.escape, sorted(known, key=len, reverse=True))), text))
        if known and sum(map(len, greedy)) == len(text):
            return greedy
    word: list[str] = []
    starts: list[int] = []
    dead: set[int] = set()
    at = 0
    while at < len(text):
        for size in sizes:
            symbol = text[at : at + size]
            if symbol in known and at + len(symbol) not in dead:
                word.append(symbol)
                starts.append(at)
                at += len(symbol)
                break
        else:
            if text[at].isspace() and at + 1 not in dead:
                at += 1
                continue
            dead.add(at)
            if not starts:
                return None
            word.pop()
            at = starts.pop()
    return tuple(word)


def _leftovers(text: str, known: frozenset[str], sizes: list[int]) -> Word:
    word = []
    at = 0
    while at < len(text):
        symbol = next((text[at : at + size] for size in sizes if text[at : at + size] in known), text[at])
        at += len(symbol)
        if symbol in known or not symbol.isspace():
            word.append(symbol)
    return tuple(word)


def spell(word: Word, alphabet: Iterable[str] = ()) -> str:
    """The text of a word, with blanks between symbols if any symbol is longer than a character."""
    in_letters = all(len(symbol) == 1 for symbol in word) and all(len(symbol) == 1 for symbol in alphabet)
    return ("" if in_letters or " " in word else " ").join(word)


def quote(text: str) -> str:
    """Text as a string literal that reads back as itself and holds no control character."""
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    if not escaped.isprintable():
        escaped = "".join(c if c.isprintable() or c > "\uffff" else f"\\u{ord(c):04x}" for c in escaped)
    return f'"{escaped}"'


def show(word: Word, alphabet: Iterable[str] = (), most: int = 60) -> str:
    """A word for a sentence: quoted, with the middle of a long one left out."""
    if not word:
        return "ε"
    if len(word) <= most:
        return quote(spell(word, alphabet))
    ends = spell(word[: most // 3], alphabet), spell(word[-(most // 3) :], alphabet)
    return f"{quote(' … '.join(ends))} ({len(word):,} symbols)"
