"""A seeded C program, as the tokens of the corpus's grammar: types, globals, prototypes and many functions."""

from random import Random

BINARY = [
    "+", "+", "+", "-", "-", "*", "*", "/", "%", "<<", ">>", "<", "<", ">", "<=", ">=", "==", "==", "!=", "!=",
    "&", "|", "^", "&&", "&&", "||",
]  # fmt: skip
ASSIGNMENTS = ["=", "=", "=", "=", "=", "=", "+=", "-=", "*=", "|=", "&=", "<<="]
TYPES = [
    "int", "int", "int", "char", "long", "double", "unsigned int", "unsigned long long", "const char",
    "Identifier", "Identifier", "struct Identifier", "const struct Identifier", "enum Identifier",
]  # fmt: skip


class Writer:
    """Each method gives the text of one construct. `depth` bounds how far it nests."""

    def __init__(self, seed: int) -> None:
        self.random = Random(seed)

    def pick(self, **weights: float) -> str:
        return self.random.choices(list(weights), list(weights.values()))[0]

    def several(self, make, least: int, most: int, gap: str = " ") -> str:
        return gap.join(make() for _ in range(self.random.randint(least, most)))

    def type(self) -> str:
        return self.random.choice(TYPES) + self.random.choice(["", "", "", " *", " *", " * *"])

    def place(self, depth: int) -> str:
        match self.pick(name=10, field=3, member=1, element=2 * (depth > 0), pointed=1):
            case "field":
                return f"{self.place(0)} -> Identifier"
            case "member":
                return f"{self.place(0)} . Identifier"
            case "element":
                return f"Identifier [ {self.expression(depth - 1)} ]"
            case "pointed":
                return "* Identifier"
        return "Identifier"

    def call(self, depth: int) -> str:
        return f"Identifier ( {self.several(lambda: self.expression(depth - 1), 0, 3, ' , ')} )"

    def operand(self, depth: int) -> str:
        nested = depth > 0
        match self.pick(
            place=12,
            number=6,
            text=1,
            size=0.4,
            call=2 * nested,
            group=2 * nested,
            unary=nested,
            cast=0.6 * nested,
        ):
            case "number":
                return "Constant"
            case "text":
                return "StringLiteral"
            case "size":
                return f"sizeof ( {self.type()} )"
            case "call":
                return self.call(depth)
            case "group":
                return f"( {self.expression(depth - 1)} )"
            case "unary":
                return f"{self.random.choice('!-~&')} {self.operand(depth - 1)}"
            case "cast":
                return f"( {self.type()} ) {self.operand(depth - 1)}"
        return self.place(depth)

    def expression(self, depth: int = 2) -> str:
        text = self.operand(depth)
        while self.random.random() < 0.4:
            text += f" {self.random.choice(BINARY)} {self.operand(depth)}"
        if depth > 0 and self.random.random() < 0.03:
            text += f" ? {self.expression(depth - 1)} : {self.expression(depth - 1)}"
        return text

    def declaration(self) -> str:
        match self.pick(plain=3, initialised=6, two=1, array=1, table=0.5):
            case "initialised":
                return f"{self.type()} Identifier = {self.expression()} ;"
            case "two":
                return f"{self.type()} Identifier , Identifier = Constant ;"
            case "array":
                return f"{self.type()} Identifier [ Constant ] ;"
            case "table":
                entries = self.several(lambda: self.expression(0), 2, 8, " , ")
                return f"static {self.type()} Identifier [ ] = {{ {entries} }} ;"
        return f"{self.type()} Identifier ;"

    def block(self, depth: int) -> str:
        declarations = self.several(self.declaration, 0, depth + 1)
        return f"{{ {declarations} {self.several(lambda: self.statement(depth), 1, 2 * depth + 2)} }}"

    def body(self, depth: int) -> str:
        return self.block(depth - 1) if self.random.random() < 0.7 else self.statement(depth - 1)

    def statement(self, depth: int) -> str:
        nested = depth > 0
        weights = {"if": 3, "else": 2, "for": 1.5, "while": 1, "do": 0.2, "switch": 0.3}
        match self.pick(assign=8, call=4, step=1, leave=1.5, jump=0.5, **(weights if nested else {})):
            case "call":
                return f"{self.call(2)} ;"
            case "step":
                return f"{self.place(1)} {self.random.choice(['++', '--'])} ;"
            case "leave":
                return f"return {self.expression()} ;"
            case "jump":
                return self.random.choice(["break ;", "continue ;", "goto Identifier ;"])
            case "if":
                return f"if ( {self.expression()} ) {self.body(depth)}"
            case "else":
                return f"if ( {self.expression()} ) {self.body(depth)} else {self.body(depth)}"
            case "for":
                first = self.random.choice(["int Identifier", "Identifier"])
                test = f"Identifier < {self.expression(1)}"
                return f"for ( {first} = Constant ; {test} ; Identifier ++ ) {self.body(depth)}"
            case "while":
                return f"while ( {self.expression()} ) {self.body(depth)}"
            case "do":
                return f"do {self.block(depth - 1)} while ( {self.expression()} ) ;"
            case "switch":
                cases = self.several(lambda: f"case Constant : {self.statement(depth - 1)} break ;", 2, 5)
                return f"switch ( {self.expression(1)} ) {{ {cases} default : {self.statement(0)} }}"
        return f"{self.place(2)} {self.random.choice(ASSIGNMENTS)} {self.expression()} ;"

    def heading(self) -> str:
        parameters = self.several(lambda: f"{self.type()} Identifier", 0, 4, " , ") or "void"
        result = self.random.choice(["void", "static void", self.type(), f"static {self.type()}"])
        return f"{result} Identifier ( {parameters} )"

    def external(self) -> str:
        match self.pick(function=6, prototype=2, variable=2, struct=1, enum=0.4):
            case "prototype":
                return f"{self.heading()} ;"
            case "variable":
                return self.declaration()
            case "struct":
                fields = self.several(lambda: f"{self.type()} Identifier ;", 2, 8)
                return f"typedef struct Identifier {{ {fields} }} Identifier ;"
            case "enum":
                return f"enum Identifier {{ {self.several(lambda: 'Identifier', 2, 8, ' , ')} }} ;"
        return f"{self.heading()} {self.block(self.random.randint(1, 3))}"


def c_program(length: int, seed: int = 0) -> list[str]:
    """Exactly so many tokens: the last few are empty declarations."""
    writer, tokens = Writer(seed), []
    while length - len(tokens) > 10:
        if len(tokens) + len(more := writer.external().split()) <= length:
            tokens += more
    return tokens + [";"] * (length - len(tokens))
