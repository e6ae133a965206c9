"""The six questions about a student's working: what they read, and what they say."""

import pytest

from cflang.core.errors import Place
from cflang.core.grammar.value import Grammar, Rule, Variable
from cflang.formats.work.sets import read_sets
from cflang.lang.interpreter import Interpreter
from cflang.lang.jsonform import dumps
from cflang.lang.values import Outcome, WordValue
from cflang.render import html, latex
from cflang.syntax.tokens import Text
from tests.generators import AWKWARD, seeds
from tests.running import last, parsed, results, text

PRELUDE = """\
G = grammar <S -> aSb | ε>; E = grammar <E -> E+T | T; T -> T*F | F; F -> (E) | a>
X = grammar <E -> TX; X -> +TX | ε; T -> (E) | a>
P = pda <start p; stack Z; final f; p,a,Z -> p,AZ; p,a,A -> p,AA; p,b,A -> q,ε; q,b,A -> q,ε; q,ε,Z -> f,Z>
"""
RIGHT = r"""
derivation? G "aabb" "S => aSb => aaSbb => aabb"
derivation? G "ab" "S → aSb ⇒ aεb = ab"
derivation? G "aabb" "S \Rightarrow aSb \overset{*}{\Rightarrow} a^2 b^{2}"
derivation? G "aabb" "$S \Rightarrow_{lm} a\underline{S}b \Rightarrow^{*} aa\varepsilon bb$"
derivation? G "aabb" "S ⇒lm aSb ⇒² a²b²."
derivation? G "aabb" "S -> aSb -> aaSbb -> aaεbb -> aabb"
derivation? G "aabb" "S, aSb, aaSbb, aabb"
derivation? G "aabb" "S => aSb (S -> aSb) => aaSbb (S -> aSb) => aabb [S -> ε]"
derivation? G "aabb" ["1. S => aSb   by rule 1", "2. aSb => aaSbb  # again", "3. aaSbb => aabb"]
derivation? G "aabb" ["S => aSb =>", "=> aaSbb", "aabb"]
derivation? G "aabb" "S => aSb => ... => aabb"
derivation? G "aabb" "Derivation: S => aSb =*=> aabb"
derivation? G "" ["S", ε]
derivation? E "a+a" "E=>E+T=>*a+a"
derivation? E "a+a" "E =>* E+a =>+ a+a" order=right
derivation? E "(a)" "E => T => F => (E) (F -> (E)) =>* (a)"
derivation? E "(a)" "E -> T -> F -> (E) -> (T) -> (F) -> (a)"
derivation? E "a*(a+a)" (derive E "a*(a+a)" order=right) order=right
derivation? (grammar <S -> L=R | R; L -> *R | a; R -> L>) "*a=a" "S=>L=R=>*R=R=>*L=R=>*a=R=>*a=L=>*a=a"
derivation? (grammar <<expr> -> <expr> + <expr> | id>) "id+id" "<expr> => expr + <expr> => id+<expr> => id + id"
derivation? (grammar <S_1 -> 0 S_1 1 | S'; S' -> ε>) "01" "S₁ => 0S_11 => 0S’1 => 01"
derivation? (grammar <S -> S "->" a | a>) "a->a" "S => S->a => a->a"
derivation? G "aabb" "S ⇒¹ aSb ⇒¹ aaSbb ⇒² aabb"
derivation? G "aabb" ["S => aSb", "S => aaSbb", "S => aabb"]
derivation? G "ab" "S =>1 aSb =>2 a∈b"
derivation? G "ab" ["Production	Derivation", "	S", "S→aSb	aSb", "S→λ	ab"]
derivation? (grammar <S -> 0S1 | ε>) "0011" ["1 S", "2 0S1", "3 0^2S1^2", "4 0^21^2"]
derivation? (grammar <E -> id E'; E' -> * id | ε>) "id*id" "E \uf0de id₁ E^\prime \uf0de id₁ \* id₂"
computation? P "ab" "δ(p,ab,Z) ⊢ δ(p,b,AZ)  δ(p,a,Z) = (p,AZ) ⊢* (f,ε,Z)"
first? G ["	nullable	FIRST", "S	yes	a"]
first? G "FIRST(S) = {a} ∪ {e}"
follow? X ["E: ) $", "FOLLOW(X) = {), $}", "Follow(T) = {First(X) - ε} U Follow(E) = { +, $, ) }"]
follow? (grammar <S -> E "$"; E -> aE | b>) "FOLLOW(S) = {}; FOLLOW(E) = {$}"
derives? E "T" "F*(E)*a"
derives? G "aSb" "aSb"
tree? G "ab" "[S a [S ε] b]"
tree? G "ab" "(S a (S ε) b)"
tree? G "ab" "S(a, S(ε), b)"
tree? G "ab" "\Tree [.S a [.S $\epsilon$ ] b ]"
tree? G "ab" "[S [a] [S [ε]] [b]]"
tree? G "ab" ["S", "├── a", "├── S", "│   └── ε", "└── b"]
tree? E "a+a" ["E", "- E", "  - T", "    - F", "      - a", "- +", "- T", "  - F", "    - a"]
tree? E "(a)" "[E [T [F ([E [T [F a]]])]]]"
tree? E "(a)" (tree E "(a)")
tree? (grammar <S -> [S] | ε>) "[]" "[S '[' [S ε] \"]\"]"
tree? (grammar <S -> [S] | ε>) "[]" "(S [ (S ε) ])"
computation? P "ab" "(p, ab, Z) ⊢ (p, b, AZ) |- (q, ε, Z) ⊢ (f, ε, Z)"
computation? P "ab" "(p,ab,Z) \vdash^* (f, \epsilon, Z)"
computation? P "ab" "[p, ab, Z] -> [p, b, AZ] -> [q, λ, Z] -> [f, , Z] accept"
computation? P "ab" "(p, ab, Z), (p, b, AZ), (q, e, Z), (f, e, Z)"
computation? P "ab" ["p ab Z", "p b AZ", "q - Z", "f - Z"]
computation? P "ab" ["stack | state | input", "Z | p | ab", "AZ | p | b", "Z | q | ε", "Z | f | ε"]
computation? P "ab" "(p, ab, Z) ⊢ (p, b, ZA) ⊢² (f, ε, Z)" top=right
computation? E "(a)" (run E "(a)")
w = "a"^50 · "b"^50; computation? P w (run P w)
N = nfa <start p; final q; p,a -> p; p,a -> q>; computation? N "aa" (run N "aa")
computation? (dfa <start p; final q; p, a -> q>) "a" "(p, a) |- (q, ε)"
computation? (pda <start q; stack S; accept empty; q,",",S -> q,S; q,),S -> q,ε>) ",)" "(q, ,), S) |- (q,),S) |- (q,ε,ε)"
first? X (first X)
first? X "E: ( a; X: + ε; T: ( a"
first? X "FIRST(E) = FIRST(T) = {(, a}, FIRST(X) = {+, eps}, FIRST(a) = {a}, FIRST(XT) = {+,(,a}"
first? X "First(E)={(,a} First(T)={(,a} First(X)={+,λ} Follow(E) = {$, )}"
first? (grammar <S -> , S | a>) "FIRST(S) = {,, a}"
first? (grammar <S -> , S | a>) "S: a ,"
first? (grammar <S -> {S} | a>) "FIRST(S) = {{, a}"
follow? X (follow X)
follow? X ["| | FIRST | FOLLOW |", "|---|---|---|", "| E | (, a | ), $ |", "| X | +, ε | ), $ |", "| T | (, a | +, ), $ |"]
follow? X ["Sets", "FOLLOW;Variable", "\"), $\";E", ";", "{), $};X", "+ ) $;T"]
computation? P "ab" ["state,input,stack", "p,ab,Z", "p,b,AZ", "q,,Z", "\"f\",\"\",\"Z\""]
follow? X ["E, X: ) #", "T {+, ), EOF}"]
follow? X ["$\mathrm{FOLLOW}(E) = \{), \$\}$", "X: ) $", "T: +)$"]
first? (grammar <S -> a | b | S,S>) "FIRST(S) = { a , b }"
first? (grammar <S -> a | b | c | S,S>) "S: a , b , c"
follow? (grammar <S -> (L) | a; L -> L,S | S>) ["FOLLOW(S) = { $ , , , ) }", "FOLLOW(L) = { , , ) }"]
follow? (grammar <S -> (L) | a; L -> L,S | S>) ["FOLLOW(S) = { $ , ) }", "FOLLOW(L) = { , ) }"]
follow? (grammar <S -> (L) | a; L -> L,S | S>) ["S: $ , )", "L: , )"]
computation? (pda <start q0; stack Z; final qf; q0,a,Z -> qf,Z>) "a" "(q_0,a,Z) |- (q_{f},ε,Z)"
computation? (dfa <start q_s; final q_acc; q_s, a -> q_acc>) "a" "(qₛ, a) |- (qacc, ε)"
derivation? (grammar <S -> T_a T_b; T_a -> a; T_b -> b>) "ab" "S => TₐTb => aT_b => ab"
derivation? G "ab" "S =⇒ aSb −→ ab"
derivation? G "aabb" "S ⇒G aSb ⇒*G aabb"
derivation? G "ab" "S à aSb Þ ab"
derivation? (grammar <S -> G a; G -> b>) "ba" "S ⇒G a ⇒b a"
computation? P "ab" "(p,ab,Z) |-M (p,b,AZ) ⊢P(q,ε,Z) ⊢M (f,ε,Z)"
derivation? G "ab" ["S", "aSb   S -> aSb", "ab   S -> ε"]
derivation? G "ab" ["1. S", "2. aSb (S -> aSb)", "3. ab [S → ε]"]
derivation? G "ab" ["1.  S -> aSb", "2.  aSb -> ab"]
derivation? G "aabb" ["S  ->  aSb  ->  aaSbb", "aabb"]
derivation? G "ab" ["S => aSb   (4.8)", "=> ab ∈ L(G) ∎"]
computation? P "ab" "(p,ab,Z) ⊢ (p,b,AZ) [read a, push A] ⊢ (q,ε,Z) (pop) ⊢ (f,ε,Z)"
derivation? G "ab" "S => aSb => aeb => ab"
tree? G "ab" "[S a [S e] b]"
derivation? G "ab" "S => aSb => a\u000fb"
tree? G "ab" ["• S", "  o a", "  o S", "    ▪ ε", "  o b"]
derivation? (grammar <S -> A=; A -> a>) "a=" "S⇒A=⇒a="
first? (grammar <S -> "}" | - | "{">) "FIRST(S) = { } - { }"
""".strip().split("\n")
WRONG = [
    ('derivation? E "a+a" "E => E+T => E+F => T+F =>* a+a" order=left', 2, "not the leftmost variable"),
    ('derivation? E "a+a" "E =>_rm E+T =>_rm T+T =>* a+a"', 2, "not the rightmost variable"),
    ('derivation? E "a+a" "E =>* E+a =>* a+a" order=left', 1, "by leftmost steps alone"),
    ('derivation? E "a+a" "E => E+T => T+T => a+T => a+F => a+a"', 3, "two steps in one"),
    ('derivation? E "a+a" "E => E+T => T*T"', 2, "changes more than a variable"),
    ('derivation? E "a" "E => T => F => T =>* a"', 3, "a rule backwards"),
    (
        'derivation? G "aabb" "S => aSb => aaSb => aab"',
        2,
        "S → aS, and there is no such rule; the wrong ending only",
    ),
    ('derivation? G "aabb" "S => aSb => aaSb => aabb"', 2, "step 3 only follows"),
    ('derivation? G "ab" "S = S => aXb => ab"', 1, '"X", which is no symbol'),
    ('derivation? G "aabb" "S => aSb => ab"', 2, "a dead end"),
    ('derivation? G "aabb" "S => aSb => aaSbb"', 3, "stops short"),
    ('derivation? G "aabb" "S ⇒ aSb ⇒³ aabb"', 2, "not in the 3 steps that its arrow says"),
    ('derivation? G "aabb" "S =>* aSb =>* aabb" skips=no', 2, "must be written out"),
    ('computation? P "ab" "(p, ab, Z) ⊢* (f, ε, Z)" skips=no', 1, "must be written out"),
    ('derivation? G "ab" "S =>+ S =>* ab"', 1, "changes nothing"),
    ('derivation? G "ab" "ab => aSb => S"', 0, "backwards"),
    ('derivation? G "ab" "aSb => ab"', 0, "must begin with the start S"),
    ('derivation? G "ba" "S => aSb => ab"', 2, "does not derive ba at all"),
    ('tree? E "a+a" "[E [E [T [F a]]] + [T a]]"', 5, "two steps in one"),
    ('tree? G "ab" "[S a S b]"', 2, "an ε or a subtree is missing"),
    ('tree? G "ab" "[S b [S ε] a]"', 1, "no such rule; the wrong yield only follows"),
    ('tree? G "aabb" "[S a [S ε] b]"', 3, "for another word"),
    ('computation? P "aabb" "(p,aabb,Z) ⊢² (p,bb,AAZ) ⊢ (q,b,AAZ) ⊢ (q,ε,AZ)"', 2, "does not pop the stack"),
    ('computation? P "ab" "(p, ab, Z) ⊢ (p, b, Z)"', 1, "forgets to push"),
    ('computation? P "ab" "(p, ab, Z) ⊢ (p, ab, AZ)"', 1, "leaves the a in the input"),
    ('computation? P "ab" "(p, ab, Z) ⊢ (q, b, AZ)"', 1, "the wrong state"),
    ('computation? P "ab" "(p, ab, Z) ⊢ (q, ε, Z) ⊢ (f, ε, Z)"', 1, "two steps in one"),
    ('computation? P "ab" "(p, ab, Z) ⊢ (p, b, AZ) ⊢ (q, ε, Z)"', 3, "q, which is not final"),
    ('computation? P "ab" "(p, ab, Z) ⊢ (p, b, ZA) ⊢* (f, ε, Z)"', 1, "with the top on the right"),
    ('computation? P "ab" "(p, ab, ε) ⊢* (f, ε, Z)"', 0, "begins with the stack ε"),
    ('first? X ["E: ( a", "X: +", "T: ( a"]', 2, "FIRST(X) lacks ε"),
    ('first? E ["E: ( a +", "T: ( a +", "F: ( a"]', 2, "mistakes in FIRST(E) only follow"),
    ('first? X ["E: ( a", "T: ( a"]', 3, "no row for X"),
    ('follow? X ["E: ) $", "X: ) $", "T: +"]', 3, "X can vanish"),
    ('follow? X ["X: )", "E: )", "T: + )"]', 2, "E is the start; mistakes in FOLLOW(X) and FOLLOW(T) only"),
    ('follow? X ["E: ) $", "X: ) $ ε", "T: + ) $"]', 2, "no FOLLOW set has ε"),
    (
        'follow? (grammar <S -> (L) | a; L -> L,S | S>) ["FOLLOW(S) = { $ , ) }", "FOLLOW(L) = { , , ) }"]',
        1,
        'FOLLOW(S) lacks ","',
    ),
    ('follow? (grammar <S -> (L) | a; L -> L,S | S>) ["S: $ , )", "L: \',\', )"]', 1, 'FOLLOW(S) lacks ","'),
    ('first? G "S: a ε #"', 1, "should not have a mark for the end of the input"),
    (
        'derivation? (grammar <S -> T_a | T; T_a -> a; T -> a>) "a" "S => Ta => a"',
        1,
        "S → Ta, and there is no such rule",
    ),
    ('derivation? E "a+a" "E ⇒R E+T ⇒R T+T =>* a+a"', 2, "not the rightmost variable"),
    ('derivation? G "" "S =>X ε"', 1, '"X", which is no symbol'),
    ('derivation? (grammar <S -> aSb | e | ε>) "ab" "S => aSb => aeb"', 2, "a dead end"),
    (
        'derivation? (grammar <S -> S+S | a>) "a+a" "S => S+S => S+a => a+a" order=left',
        2,
        "rewrites the S after S+, which",
    ),
    (
        'derivation? (grammar <S -> S+S | a>) "a+a" "S => S+S => a+S => a+a" order=right',
        2,
        "rewrites the S before +S, which",
    ),
    ('tree? G "aabb" "[S a [S a b] b]"', 2, "lacks a child"),
    ('tree? X "a" "[E [T a]]"', 1, "lacks a child"),
    ('tree? X "a" "[E a]"', 1, "steps in one"),
]
UNREADABLE = [
    ('derivation? G "ab" "S => a?b => ab"', "?", "no symbol"),
    ('derivation? G "ab" "S \\\\Rightarrow \\"a\\"S@b"', "@", "no symbol"),
    ('D = ["S", "I give up"]; derivation? G "ab" D', "give", "no symbol"),
    ('derivation? G "ab" "S => => ab"', "=>", "between these two arrows"),
    ('derivation? (grammar <S -> 0S | ε>) "00" "S =>* 0^10"', "^10", "exponent"),
    ('derivation? G "ab" ["| step | rule |", "| 1 | S |"]', "| step | rule |", "no column"),
    ('derivation? G "ab" 12', "12", "text in quotes"),
    ('tree? G "ab" "[S a [S ε b]"', "[", "never closed"),
    ('tree? G "ab" "[S a [S ε] b] b"', "b", "outside the tree"),
    ('tree? G "ab" ["  S", " / | \\\\", "a S b"]', "/", "picture"),
    ('computation? P "ab" "(p, ab, Z) ⊢ (p, b)"', "(p, b)", "no configuration"),
    ('first? X ["E: ( a", "Y: a"]', "Y", "no variable"),
    ('follow? X ["E: ) $", "X: FOLLOW(E)"]', "FOLLOW(E)", "written out"),
    ('follow? X ["E: )", "E: ) $"]', "E", "two different rows"),
    ('first? G "S: {a, b, ε} - {b}"', "- {b}", "written out"),
    ('derivation? G "ab" "S => aSb => there"', "there", "no symbol"),
]


@pytest.mark.parametrize("script", RIGHT)
def test_right_work_is_read_as_it_is_written(script):
    data = last(PRELUDE + script).json()
    assert data["value"] is True and "step" not in data


@pytest.mark.parametrize(("script", "step", "words"), WRONG)
def test_a_no_names_the_first_mistake_and_its_kind(script, step, words):
    data = last(PRELUDE + script).json()
    assert (data["value"], data["step"]) == (False, step) and words in data["reason"]
    assert text(PRELUDE + script).startswith("no: ")


@pytest.mark.parametrize(("script", "marked", "words"), UNREADABLE)
def test_work_that_cannot_be_read_is_refused_at_its_place(script, marked, words):
    error = results(PRELUDE + script)[-1].error
    assert (error.place.line, error.place.text) == (4, marked) and words in error.message


def test_a_wrong_step_is_not_also_called_allowed():
    shown = text(PRELUDE + 'derivation? G "aabb" "S => aSb => aaSbb => aaabbb"')
    assert "step 3 is two steps in one" in shown and "step 3 is a dead end too" in shown


def test_an_error_in_a_file_has_its_line(folder):
    (folder / "d.txt").write_text("S ⇒ aSb\n  ⇒ a!b\n", encoding="utf-8")
    place = results(PRELUDE + 'derivation? G "ab" (load "d.txt" format=raw)')[-1].error.place
    assert (place.file, place.line, place.column) == ("d.txt", 2, 6)


@pytest.mark.parametrize(
    ("script", "note"),
    [
        ('derivation? G "ab" "S => aSb (rule 1) => ab"', "are not checked"),
        ('tree? G "ab" "[S a [S] b]"', "as S over ε"),
        ('derivation? (grammar <S -> *S | a>) "*a" "S =>*S => *a"', "as a terminal"),
        ('derive (grammar <S -> XX | a; X -> XX | b>) "XXX"', 'derives? G "S" "XXX"'),
        ('first? (grammar <S -> a | b | S,S>) "S: {a , b}"', "`a , b` as a separator"),
        ('first? (grammar <S -> a | b | S,S>) "S: a , b"', "`a , b` as the terminal"),
        ('first? (grammar <S -> a | ,>) "S: {a, }"', "`a,` as a separator"),
        ('"aSb" in G', 'derives? G "S" "aSb"'),
    ],
)
def test_a_second_reading_gets_a_note(script, note):
    assert note in " ".join(last(PRELUDE + script).notes)


def test_a_form_that_is_not_derived_is_left_at_its_place():
    assert "after a must come S, a or b, not X" in last(PRELUDE + 'derives? G "S" "aXb"').json()["reason"]


@pytest.mark.parametrize("symbol", [each for each in AWKWARD if each.isprintable()])
def test_any_terminal_can_be_written_in_quotes(symbol):
    session, start = Interpreter(), Variable("V")
    quoted = '"' + symbol.replace("\\", "\\\\").replace('"', '\\"') + '"'
    session.names["G"] = Outcome(Grammar(start, [Rule(start, (symbol, start)), Rule(start, ("z",))]))
    session.names["w"] = Outcome(WordValue((symbol, "z")))
    works = {
        "derivation? G w": f"V ⇒ {quoted} V ⇒ {quoted} z",
        "tree? G w": f"[V {quoted} [V z]]",
        "first? G": f"FIRST(V) = {{{quoted}, z}}",
    }
    for question, work in works.items():
        session.names["W"] = Outcome(WordValue.typed(work))
        [result] = results(f"{question} W", session)
        assert result.data()["value"] is True, (work, result.data())


@pytest.mark.parametrize("gap", [",", ", ", " , ", " "])
@pytest.mark.parametrize("braces", ["{%s}", "{ %s }", "%s"])
def test_sets_that_may_hold_a_comma_are_read_as_meant_or_get_a_note(gap, braces):
    grammar = parsed("S -> A , B; A -> a; B -> b | )")
    for random in seeds(100):
        meant = {v: random.sample(["a", "b", ",", ")"], random.randint(1, 4)) for v in grammar.variables}
        work = "\n".join(f"FIRST({v}) = {braces % gap.join(members)}" for v, members in meant.items())
        rows, notes = read_sets([Text.of(Place.whole(work))], grammar, "FIRST")
        if {row.form[0]: row.members for row in rows} != {v: set(members) for v, members in meant.items()}:
            assert "comma" in " ".join(notes), work


def test_damaged_work_gives_an_answer_or_an_error():
    session = Interpreter()
    results(PRELUDE, session)
    pieces = [*AWKWARD, *" \n\t⇒⊢²│", "=>", "\\\\", "^9", "_{", "FIRST(", "...", "\\overset{*}"]
    scripts = [
        each for each in (*RIGHT, *(row[0] for row in WRONG)) if each.endswith('"') and " (g" not in each
    ]
    for random in seeds(1500):
        question, _, work = random.choice(scripts)[:-1].rpartition(' "')
        for _ in range(random.randint(1, 3)):
            at = random.randint(0, len(work))
            work = work[:at] + random.choice(["", *pieces]) + work[at + random.choice([0, 0, 1, 5]) :]
        session.names["W"] = Outcome(WordValue.typed(work))
        [result] = results(f"{question} W", session)
        assert dumps(result.data()) and html.render(result.blocks()) and latex.render(result.blocks())
