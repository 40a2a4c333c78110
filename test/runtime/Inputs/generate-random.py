"""Prints seeded random transactions for the suite, each with a plain twin."""
import random

CELLS = 12
rng = random.Random(19841)


def cell():
    kind = rng.choice(["Bytes", "Halves", "Words"])
    index = rng.choice([str(rng.randrange(CELLS)), f"Local % {CELLS}", f"Seed % {CELLS}"])
    return f"S.{kind}[{index}]"


def value():
    return rng.choice([cell(), "Local", f"({cell()} * 31u + Local)", f"mix({cell()}, Seed)"])


def statements(depth, writes):
    """Returns the transactional text and the plain text."""
    pairs = [statement(depth, writes) for _ in range(rng.randint(2, 4))]
    return " ".join(p[0] for p in pairs), " ".join(p[1] for p in pairs)


def statement(depth, writes):
    roll = rng.random() * (0.6 if depth == 0 else 1)
    if roll < 0.6:
        text = f"Local += {value()};"
        if writes and roll < 0.35:
            text = f"{cell()} += {value()};"
        elif writes and roll < 0.4:
            text = f"memmove(S.Bytes + {rng.randrange(4)}, S.Bytes + {rng.randrange(4)}, 7);"
        return text, text
    body, plain = statements(depth - 1, writes)
    if roll < 0.8:
        head = rng.choice([f"if ({value()} % 3)", f"for (int I{depth} = 0; I{depth} < 2; ++I{depth})"])
        return f"{head} {{ {body} }}", f"{head} {{ {plain} }}"
    test = f"{value()} % 3 == 0"
    return (f"atomic {{ {body} if ({test}) __transaction_cancel; }}",
            f"{{ State Old = S; unsigned long Was = Local; {plain} if ({test}) S = Old, Local = Was; }}")


print(f"#define CELLS {CELLS}\n#include \"Serialisable.h\"\nconst Transaction Transactions[NumTransactions] = {{")
for number in range(24):
    writes = number % 4 != 0
    body, plain = statements(2, writes)
    ticket = "S.Clock++" if writes else "S.Clock"
    head = "[](State &S, unsigned Seed) -> Record { unsigned long Local = Seed;"
    print(f"{{{head} long Time; atomic {{ {body} Time = {ticket}; }} return {{Time, Local}}; }},")
    print(f" {head} {plain} return {{{ticket}, Local}}; }}, {str(writes).lower()}}},")
print("};")
