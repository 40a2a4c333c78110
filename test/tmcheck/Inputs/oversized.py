"""Writes files at and past each limit, with the answer that each must get."""


def write(name, text, answer):
    with open(name, "w") as file:
        file.write(text)
    with open(name + ".answer", "w") as file:
        file.write(answer)


def x86(rows, initial="", threads=1):
    names = "|".join(f"P{i}" for i in range(threads))
    return f"X86 t\n{{ {initial} }}\n{names};\n{rows}\nexists (x=1)\n"


def c(body):
    return f"C t\n{{}}\nP0(int *x) {{ int r = *x; {body} }}\nexists (x=1)\n"


LOAD, RUNS = "MOV EAX,[x];\n", "Observation t Never"
write("labels.litmus", x86("".join(f"l{i}:" for i in range(120000)) + ";"), RUNS)
write("chain.litmus", x86(LOAD + "INC EAX;" * 33000 + "MOV [x],EAX;"), RUNS)
write("negations.litmus", c("r = " + "!" * 16000 + "r;"), RUNS)
write("longer-chain.litmus", x86(LOAD + "INC EAX;" * 130000), "a million computed values")
write("events.litmus", x86(LOAD * 513), "limit of 512 events")
write("locations.litmus", x86(LOAD, "".join(f"v{i};" for i in range(120000))), "limit of 128 locations")
write("threads.litmus", x86("", threads=100000), "limit of 64 threads")
write("paths.litmus", x86("".join(f"{LOAD}CMP EAX,$1;JE l{i};INC EBX;l{i}:;" for i in range(99))), "limit of 512 MiB")
write("code.litmus", c("r++;" * 5000), "limit of 16 KiB")
write("digraph.litmus", c('\n%:include "code.litmus"\n'), "directives are not supported")
write("pragma.litmus", c('_Pragma("clang __debug crash")'), "directives are not supported")
write("scope.litmus", c("(::r"), "expected expression")
write("prefix.litmus", x86("LOCK MOV [x],$1;"), "'lock' cannot stand before 'mov'")
write("size.yaml", "#" * (2**20 + 1), "limit of 1 MiB")
write("nesting.yaml", "[" * 10**6, "limit of 16")
write("nesting.cat", "acyclic " + "(" * 10**5, "limit of 500")
write("operators.cat", "let f0(x) = x; x\n" + "".join(f"let f{i + 1}(x) = f{i}(f{i}(x))\n" for i in range(60))
      + "acyclic f60(po)", "limit of 20000 operators")
