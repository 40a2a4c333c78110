"""Makes a seeded program of random transactions. Each piece of it is a pair of texts: the real
code, and what that must do to the model in World.h."""
import random

CELLS, SLOTS, STATICS = 12, 3, 8


def both(text):
    return text, text


def join(pairs):
    return " ".join(real for real, _ in pairs), " ".join(model for _, model in pairs)


class Program:
    def __init__(self, seed):
        self.rng = random.Random(seed)
        # A program leaves some kinds out, since the rarer paths need a block with few of them.
        self.reading = self.some([self.read, self.take_back, self.call, self.call, self.library, self.static,
                                  self.observe, self.pure])
        self.writing = self.some([self.write, self.write, self.retarget, self.heap, self.own, self.own, self.loose])
        self.functions = []
        self.lines = ['#include "World.h"']

    def some(self, kinds):
        return kinds[:1] + [each for each in kinds[1:] if self.rng.random() < 0.7]

    def index(self, count):
        return self.rng.choice([str(self.rng.randrange(count)), f"Local % {count}", f"Local / 16 % {count}"])

    def cell(self):
        return f"W.{self.rng.choice(['Bytes', 'Halves', 'Words'])}[{self.index(CELLS)}]"

    def value(self):
        return self.rng.choice([self.cell(), f"mix({self.cell()}, Local)", "mix(Local, W.Depth + W.Destroyed)"])

    def read(self, writes):
        return both(f"Local += {self.value()};")

    def take_back(self, writes):
        """A write that the optimiser may remove from one version of the block."""
        terms = " + ".join(f"{self.cell()} / {divisor}" for divisor in range(3, self.rng.randint(4, 12)))
        return both(f"++W.Depth; Local += W.Depth + {terms}; --W.Depth;")

    def call(self, writes):
        known = [number for number, changes in enumerate(self.functions) if writes or not changes]
        if not known:
            return "Local += mixElsewhere(W, Local);", "Local += mix(W.Words[Local % NumCells], Local);"
        number, slot = self.rng.choice(known), self.rng.randrange(1 + writes)
        ways = [(way.format(number), f"model{number}(W, Local)")
                for way in ("step{}(W, Local)", "apply(step{}, W, Local)", "callFromElsewhere(step{}, W, Local)")]
        # The tables could lead back to a function that is being made.
        if self.has_tables:
            ways += [both(f"W.Steps[{slot}](W, Local)"),
                     (f"W.Shapes[{slot}]->act(W, Local)", f"W.Shapes[{slot}](W, Local)")]
        return tuple(f"Local = {each};" for each in self.rng.choice(ways))

    def library(self, writes):
        return both(self.rng.choice([
            "Local += median<false>(W);", "Local += median<true>(W);",
            "Local += std::strlen(std::strerror(9000 + Local % 9));",
            '{ char Text[24]; std::snprintf(Text, 24, "%lu", Local); Local += std::strtoul(Text + 1, nullptr, 10); }']))

    def static(self, writes):
        which = self.rng.randrange(STATICS)
        return f"Local += fromStatic<{which}>();", f"Local += {which};"

    def observe(self, writes):
        slot = self.index(SLOTS)
        return self.rng.choice([
            (f"Local += W.Watches[{slot}].use_count();", f"Local += W.owners(W.Watches[{slot}]);"),
            (f"if (auto Held = W.Watches[{slot}].lock()) Local += Held->Value;",
             f"Local += W.lock(W.Watches[{slot}]).Value;"),
            ("Local += !W.Gone.expired();", "")])

    def pure(self, writes):
        return self.rng.choice([("dawdle(Local);", ""), ("dawdle(Local);", ""),
                                ("Local += medianInPureCode(W);", "Local += median<false>(W);"),
                                *[("addInPureCode(W, Local);", "W.Words[Local % NumCells] += Local;")] * writes])

    def write(self, writes):
        return both(self.rng.choice([f"{self.cell()} += {self.value()};"] * 4 + [
            f"std::memmove(W.Bytes + {self.rng.randrange(4)}, W.Bytes + {self.rng.randrange(4)}, 7);",
            f"for (auto &Each : W.{self.rng.choice(['Halves', 'Words'])}) Each += Local;"]))

    def target(self, slot, number):
        """Slot 0 of each table holds only code that reads."""
        return (f"W.Steps[{slot}] = step{number}; W.Shapes[{slot}] = &Shape{number};",
                f"W.Steps[{slot}] = W.Shapes[{slot}] = model{number};")

    def retarget(self, writes):
        number = self.rng.randrange(len(self.functions))
        return self.target(1 if self.functions[number] else self.rng.randrange(2), number)

    def heap(self, writes):
        return ("if (Local % 2 && W.Height < MostPushed) { W.Top = new Link{Local, W.Top}; ++W.Height; }"
                " else if (Link *Old = W.Top) { Local += Old->Value; W.Top = Old->Below; --W.Height; delete Old; }",
                "if (Local % 2 && W.Height < MostPushed) W.Stack[W.Height++] = Local;"
                " else if (W.Height) Local += W.Stack[--W.Height];")

    def own(self, writes):
        to, other, is_safe = self.index(SLOTS), self.index(SLOTS), self.rng.random() < 0.6
        arguments = f"W, Local, Node::{'Safe' if is_safe else 'Unsafe'}"
        made = f"W.make(Local, {str(is_safe).lower()})"
        real, model = self.rng.choice([
            (f"std::make_shared<Node>({arguments})", made), (f"std::shared_ptr<Node>(new Node({arguments}))", made),
            ("nullptr", "{}"), both(f"W.Owners[{other}]"),
            (f"W.Watches[{other}].lock()", f"W.lock(W.Watches[{other}])")])
        watch = f"W.Watches[{other}] = W.Owners[{to}];" * self.rng.randrange(2)
        return f"W.Owners[{to}] = {real}; {watch}", f"W.assign({to}, {model}); {watch}"

    def loose(self, writes):
        slot = f"W.Loose[{self.index(SLOTS)}]"
        return (f"{{ std::weak_ptr<Node> Old = {slot}; {slot} = std::make_shared<Node>(W, Local, Node::Loose);"
                " dawdle(0); if (Old.expired()) W.Gone = Old; dawdle(0); }", "W.make(Local, false);")

    def statement(self, depth, writes):
        if depth == 0 or self.rng.random() < 0.7:
            return self.rng.choice(self.writing if writes and self.rng.random() < 0.5 else self.reading)(writes)
        real, model = self.statements(depth - 1, writes)
        test = f"{self.value()} % 3 == 0"
        undone = f"{{ Model Old = W; Number Was = Local; {model} if ({test}) W = Old, Local = Was; }}"
        head = self.rng.choice([f"if ({test})", f"for (int Turn{depth} = 0; Turn{depth} < 2; ++Turn{depth})"])
        return self.rng.choice([
            (f"{head} {{ {real} }}", f"{head} {{ {model} }}"), (f"atomic_commit {{ {real} }}", model),
            (f"atomic {{ {real} if ({test}) __transaction_cancel; }}", undone),
            (f"try {{ atomic_cancel {{ {real} if ({test}) throw 1; }} }} catch (int) {{}}", undone)])

    def statements(self, depth, writes):
        return join([self.statement(depth, writes) for _ in range(self.rng.randint(1, 3))])

    def add_function(self, writes):
        number, (real, model) = len(self.functions), self.statements(1, writes)
        hint = self.rng.choice(["", "", "[[gnu::noinline]]", "[[gnu::cold]]", "[[clang::minsize]]"])
        self.lines += [
            f"{hint} Number step{number}(World &W, Number Local) transaction_safe {{ {real} return Local; }}",
            f"Number model{number}(Model &W, Number Local) {{ {model} return Local; }}",
            f"const struct : Shape {{ Number act(World &W, Number Local) const override"
            f" {{ return step{number}(W, Local); }} }} Shape{number}{{}};"]
        self.functions.append(writes)

    def transaction(self, body, writes, ending):
        real, model = body
        tick = "W.Clock++" if writes else "W.Clock"
        keyword = self.rng.choice(["atomic", "atomic", "atomic_cancel", "atomic_commit", "synchronized"])
        if ending == "cancel":
            keyword, test = "atomic", f"{self.value()} % 2 == 0"
            real += f" if ({test}) {{ report(Seen, W.Clock, Local); __transaction_cancel; }}"
            model += f" if ({test}) return {{W.Clock, Local, true}};"
        elif ending == "unsafe":
            keyword, real = "synchronized", real + " if (Local % 2) ++UnsafeSteps;"
        elif ending == "retry":
            more = self.statements(1, writes)
            take = self.rng.choice(["takeToken(W, 0);"] * 3 + ["callFromElsewhere(takeToken, W, 0);"])
            real += f" {take} {more[0]}"
            model += f" REQUIRE(W.TokensTaken++ == 0); {more[1]}"
        return (f"{{[](World &W, Number Local) -> Outcome {{ Outcome Seen;\n"
                f"   {keyword} {{ {real} return {{{tick}, Local, false}}; }}\n   return Seen; }},\n"
                f" [](Model &W, Number Local) -> Outcome {{ {model} return {{{tick}, Local, false}}; }},\n"
                f" {str(writes).lower()}, {str(ending == 'retry').lower()}}},")

    def text(self):
        self.has_tables = False
        for writes in (False, False, True, False, True):
            self.add_function(writes)
        self.has_tables = True
        self.lines += ["const Transaction Transactions[] = {", self.transaction(both("--W.TokensTaken;"), True, "")]
        for number in range(12):
            writes = number % 2 == 0
            ending = self.rng.choice(["", "", "", "cancel", "unsafe"] + ["retry"] * writes)
            self.lines.append(self.transaction(self.statements(2, writes), writes, ending))
        real, model = join([self.target(0, 0), self.target(1, 2)])
        self.lines += ["};", "const int NumTransactions = sizeof Transactions / sizeof *Transactions;",
                       f"void prepare(World &W, Model &Twin) {{ {real} [](Model &W) {{ {model} }}(Twin); }}"]
        return "\n".join(self.lines) + "\n"
