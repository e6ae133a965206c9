from itertools import product

import pytest

from cflang import CflangError
from cflang.core.questions import census
from cflang.core.setbuilder.nesting import nested_grammar
from tests import generators, oracle
from tests.running import core_value, value

N = 7
R = range(N + 4)
AB = ["".join(word) for word in oracle.all_words("ab", N)]

KNOWN = {
    "{ a^n b^n c^n | n >= 1 }": ["a" * n + "b" * n + "c" * n for n in R[1:]],
    "{ 0^i 1^(i^2) | i >= 0 }": ["0" * i + "1" * i**2 for i in R],
    "{ a^i b^j c^k | i = j or j = k }": [
        "a" * i + "b" * j + "c" * k for i, j, k in product(R, R, R) if j in (i, k)
    ],
    "{ w w | w in {a,b}* }": [w + w for w in AB],
    "{ w w^R : w ∈ {a,b}* }": [w + w[::-1] for w in AB],
    "{ (ab)^n c^(2n) | n % 2 = 1 }": ["ab" * n + "cc" * n for n in R[1::2]],
    "{ w in {a,b}* | #a(w) = 2 #b(w) }": [w for w in AB if w.count("a") == 2 * w.count("b")],
    "{ w in {a,b}* | w = w^R and |w| > 1 }": [w for w in AB if w == w[::-1] and len(w) > 1],
    "{ x c y | x, y in {a,b}*, |x| = |y|, x != y }": [
        f"{x}c{y}" for x in AB[:15] for y in AB[:15] if len(x) == len(y) and x != y
    ],
    "{ aⁿbᵐ | n ≠ m }": ["a" * n + "b" * m for n in R for m in R if n != m],
    "{ a^n b^m | 1 <= n < m <= 2n }": ["a" * n + "b" * m for n in R for m in R if 1 <= n < m <= 2 * n],
    "{ a^(2^n) | n >= 0 }": ["a" * 2**n for n in range(4)],
    "{ a^(n!) | n >= 0 }": ["a", "aa", "a" * 6],
    "{ a^n | n is prime }": ["a" * n for n in (2, 3, 5, 7)],
    "{ a^(n-m) b^m | n <= 4 }": ["a" * (n - m) + "b" * m for n in range(5) for m in range(n + 1)],
    "{ a^n b^(n*m) | m >= 2 }": ["a" * n + "b" * n * m for n in R for m in R[2:]],
    "{ w in {a,b}* | w contains aa and not w ends with b }": [w for w in AB if "aa" in w and w[-1] != "b"],
    "{ w in {a,b}* | #ab(w) = 2 }": [w for w in AB if w.count("ab") == 2],
    "{ a^n w | w in {a,b}*, |w| = n }": ["a" * len(w) + w for w in AB],
    "{ w^n | w in {a,b}*, n >= 2 }": [w * n for w in AB for n in R[2:]],
    '{ w c w^R | w in regex "a*b" }': ["a" * n + "bcb" + "a" * n for n in R],
    "{ a^i b^j | 0 = 0 or i = i }": ["a" * i + "b" * j for i in R for j in R],
    "{ a^n | n = 2k, k >= 1 }": ["aa" * k for k in R[1:]],
    "{ a^(n/2) | n > 2 }": ["a" * n for n in R[2:]],
}


def check(text, expected):
    builder, wanted = core_value(text), {tuple(word) for word in expected if len(word) <= N}
    assert set(census.words_between(builder, 0, N)) == wanted, text
    assert oracle.words(builder, 4) == {word for word in wanted if len(word) <= 4}, text
    assert all(map(builder.accepts, wanted)), text
    grammar = nested_grammar(builder)
    assert grammar is None or oracle.words(grammar, N) == wanted, text
    return grammar is not None


@pytest.mark.parametrize("text", KNOWN)
def test_known_set_builders(text):
    check(text, KNOWN[text])
    assert set(census.words_between(core_value(str(core_value(text))), 0, 5)) == set(
        census.words_between(core_value(text), 0, 5)
    )


def test_random_set_builders():
    terms = ["i", "j", "k", "i", "j", "(2*i)", "(i+j)", "(j+1)", "(k-1)", "(i*j)", "(i-j)", "1", "2"]
    nested = 0
    for random in generators.seeds(250):
        blocks = [
            (random.choice(["a", "b", "ab"]), random.choice(terms)) for _ in range(random.randint(1, 4))
        ]
        atoms = [
            f"{random.choice([*terms, '(i%2)'])} {random.choice(['<', '<=', '==', '!=', '>=', '>'])} "
            f"{random.choice(terms)}"
            for _ in range(3)
        ]
        condition = random.choice(["{}", "{} and {}", "{} or {}", "not {}", "({} or {}) and {}"]).format(
            *atoms
        )
        text = "{ " + " ".join(f"({word})^{times}" for word, times in blocks) + f" | {condition} }}"
        try:
            core_value(text)
        except AssertionError as refusal:
            assert "no bounded search" in str(refusal)
            continue
        counts = eval(f"lambda i, j, k: [{', '.join(times for _, times in blocks)}] if {condition} else [-1]")
        rows = {
            tuple(row)
            for values in product(range(25), repeat=3)
            if min(row := counts(*values)) >= 0 and sum(row) <= N
        }
        nested += check(text, ["".join(word * n for (word, _), n in zip(blocks, row)) for row in rows])
    assert nested > 30


@pytest.mark.parametrize("text", ["{ a^n | n = i - j }", "{ a^(i-j) | i >= 0 }", "{ a | i^3 + j^3 = k^3 }"])
def test_an_unbounded_search_is_refused(text):
    with pytest.raises(CflangError, match="no bounded search"):
        value(text)
