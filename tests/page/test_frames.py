"""Each film is replayed by the definitions, and must arrive where the command does."""

import json

import pytest

from cflang.core.automata.pda import PDA
from cflang.core.errors import CflangError
from cflang.core.grammar.chomsky import in_cnf
from cflang.core.grammar.value import Variable
from cflang.formats.literals import write_language
from cflang.page.frames import film_of, steppable, trial
from tests import generators, oracle
from tests.running import results

ANBN = "P = pda <start p; stack Z; final f; p, a, ε -> p, A; p, ε, ε -> q, ε; q, b, A -> q, ε; q, ε, Z -> f, Z>\n"


def text(spans):
    return "".join(part for part, _ in spans)


def filmed(script):
    result = results(script)[-1]
    assert result.error is None, result.error
    return json.loads(json.dumps(film_of(result))), result


def some_words(random, language):
    """Up to two of its words, and one that may be anything."""
    members = sorted(word for word in oracle.words(language, 5) if word)
    other = random.choices("ab", k=random.randint(1, 5))
    return ["".join(word) for word in [*random.sample(members, min(2, len(members))), other]]


def test_the_cells_named_for_an_entry_make_it_and_the_table_ends_full():
    binary = 0
    for random in generators.seeds(60):
        given = generators.grammar(random)
        grammar = in_cnf(given)
        derives = oracle.words_of_variables(grammar, 5)
        for word in some_words(random, given):
            film, _ = filmed(f'cyk ({write_language(given)}) "{word}"')
            entries, made = film["entries"], set()
            for frame in film["frames"]:
                if "entry" not in frame:
                    continue
                entry, parts = entries[frame["entry"]], [entries[part] for part in frame["parts"]]
                (i, j), (head, body) = entry["cell"], grammar.rules[frame["rule"]]
                assert made >= set(frame["parts"]) and frame["cell"] == [i, j] and head.name == entry["name"]
                if parts:
                    (start, split), (again, end) = (part["cell"] for part in parts)
                    assert (start, split, end) == (i, again, j)
                    assert body == tuple(Variable(part["name"]) for part in parts)
                    binary += 1
                else:
                    assert body == (word[i:j],)
                made.add(frame["entry"])
            spans = [(i, j) for j in range(len(word) + 1) for i in range(j)]
            assert {(*entries[n]["cell"], entries[n]["name"]) for n in made} == {
                (i, j, v.name) for i, j in spans for v in grammar.variables if tuple(word[i:j]) in derives[v]
            }
            assert {tuple(frame["cell"]) for frame in film["frames"][1:-1]} == set(spans)
            accepted = tuple(word) in derives[grammar.start]
            assert text(film["frames"][-1]["caption"]).startswith("yes" if accepted else "no")
            assert sum(entry["inTree"] for entry in entries) == (2 * len(word) - 1 if accepted else 0)
    assert binary > 100


def test_an_entry_with_very_many_reasons_gets_one_frame_that_counts_the_rest():
    film, _ = filmed('cyk grammar <S -> SS | a> "a"^30')
    assert len(film["frames"]) == 30 * 31 // 2 + 2
    assert "28 other ways" in text(film["frames"][-2]["caption"])


@pytest.mark.parametrize("order", ["left", "right"])
def test_the_leaves_of_the_growing_tree_are_the_forms_of_the_derivation(order):
    tried = 0
    for random in generators.seeds(60):
        grammar = generators.grammar(random)
        for word in some_words(random, grammar)[:-1]:
            film, result = filmed(f'derive ({write_language(grammar)}) "{word}" order={order}')
            assert len(film["frames"]) == len(result.outcome.value)
            for step, form in enumerate(result.outcome.value):
                born = [(n, node) for n, node in enumerate(film["nodes"]) if node["born"] <= step]
                parents = {node["parent"] for _, node in born}
                leaves = [node["label"] for n, node in born if n not in parents and node["role"] != "dim"]
                assert leaves == list(map(str, form.symbols))
                newest = {node["parent"] for _, node in born if node["born"] == step}
                assert newest == {film["frames"][step].get("node")}
                tried += 1
    assert tried > 100


def lit_moves(film, frame):
    arrows = film["picture"]["arrows"]
    return [(arrows[n]["source"], arrows[n]["labels"][at], arrows[n]["target"]) for n, at in frame["moves"]]


def test_the_lit_move_of_a_pda_leads_from_each_frame_to_the_next():
    moves = 0
    for random in generators.seeds(80):
        pda = generators.pda(random)
        for word in some_words(random, pda):
            film, result = filmed(f'run ({write_language(pda)}) "{word}"')
            state, position, stack = pda.start, 0, "".join(pda.stack)
            for frame in film["frames"]:
                for source, label, target in lit_moves(film, frame):
                    read, pop, push = label.replace(" →", ",").replace("ε", "").split(", ")
                    assert source == state and word.startswith(read, position) and stack.startswith(pop)
                    assert frame["pushed"] == len(push)
                    state, position, stack = target, position + len(read), push + stack[len(pop) :]
                    moves += 1
                assert (frame["states"], frame["position"]) == ([state], position)
                assert (frame["stack"], frame["height"]) == (list(stack[:10]), len(stack))
            accepted = tuple(word) in oracle.words(pda, 5)
            assert text(film["verdict"]).startswith("yes" if accepted else "no")
            assert not accepted or (position == len(word) and PDA.accepts_in(pda, state, not stack))
            assert len(film["frames"]) == len(result.data()["value"]["steps"])
    assert moves > 200


def test_a_finite_automaton_lights_the_states_that_the_prefix_reaches():
    for random in generators.seeds(60):
        nfa = generators.nfa(random)
        for word in some_words(random, nfa):
            film, _ = filmed(f'run ({write_language(nfa)}) "{word}"')
            reaching = {q: oracle.words(type(nfa)(nfa.start, [q], nfa.edges), 5) for q in nfa.states}
            before = []
            for at, frame in enumerate(film["frames"]):
                now = sorted(q for q in nfa.states if tuple(word[:at]) in reaching[q])
                assert frame["states"] == now
                assert set(lit_moves(film, frame)) == {
                    (p, a or "ε", q)
                    for p, a, q in nfa.edges
                    if (p in before and a == word[at - 1]) or (p in now and not a)
                }
                before = now
            assert text(film["verdict"]).startswith("yes") == (tuple(word) in oracle.words(nfa, 5))


def rules_in(frame, without):
    return {
        f"{text(row['head'])} → {text(body['symbols']).replace(' ', '')}"
        for row in frame["rules"]
        for body in row["bodies"]
        if body["change"] != without
    }


def spelt(grammar):
    return {f"{head} → {''.join(map(str, body)) or 'ε'}" for head, body in grammar.rules}


@pytest.mark.parametrize(
    "command",
    [
        "cnf G",
        "gnf G",
        "trim G",
        "noeps G",
        "nounit G",
        "noleftrec G",
        "leftfactor G",
        "leftfactor G inline=yes",
        "cnf G epsilon=drop",
    ],
)
def test_each_pass_begins_with_the_rules_that_the_last_one_left(command):
    changed = 0
    for random in generators.seeds(40):
        grammar = generators.grammar(random)
        result = results(f"G = {write_language(grammar)}\n{command}")[-1]
        if len(result.outcome.value.rules) > 500:
            continue
        now = spelt(grammar)
        for frame in film_of(result)["frames"]:
            assert rules_in(frame, without="added") == now
            now = rules_in(frame, without="removed")
        assert now == spelt(result.outcome.value)
        changed += now != spelt(grammar)
    assert changed > 3


@pytest.mark.parametrize(
    ("statement", "kind"),
    [
        ('"ab" in G', "derivation"),
        ('"ba" in G', "cyk"),
        ('tree G "ab"', "derivation"),
        ('"ab" in P', "run"),
        ('run G "ab"', "run"),
        ('run (regex "a*") ε', "run"),
        ("steps H = cnf G", "passes"),
        ("cyk G ε", None),
        ('T = cyk G "ab"', None),
        ('assert "ab" in G', None),
        ('not ("ab" in G)', None),
        ("grammar P", None),
        ("G", None),
        ("cnf", None),
    ],
)
def test_what_can_be_stepped_through(statement, kind):
    result = results(f"G = grammar <S -> aSb | ε>\n{ANBN}{statement}")[-1]
    assert (film_of(result)["kind"] if steppable(result) else None) == kind


def test_a_run_is_drawn_as_its_literal_is():
    film, _ = filmed('M = dfa <\n start p; final q; p, a -> q\n # layout: p 300 20, q 10 200\n>\nrun M "a"')
    assert [(state["x"], state["y"]) for state in film["picture"]["states"]] == [(300, 20), (10, 200)]


def test_a_word_is_tried_without_running_the_script():
    film = trial(f"nonsense (\n{ANBN}", 0, "abc")
    assert text(film["verdict"]).startswith("no") and "not in the alphabet" in film["notes"][0]
    assert text(trial(ANBN, 0, "")["verdict"]).startswith("yes")


@pytest.mark.parametrize(
    "statement", ['cyk G "a"^41', 'tree G ("a"^1100 · "b"^1100)', 'run (regex "a*") "a"^1001']
)
def test_too_much_is_refused_with_the_size(statement):
    with pytest.raises(CflangError, match="steps through at most"):
        filmed(f"G = grammar <S -> aSb | ε>\n{statement}")
