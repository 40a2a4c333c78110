// Reads herd's litmus format: all but the threads' code.
#include "litmus/Assembly.h"
#include "litmus/CFrontEnd.h"
#include "support/Spelling.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::litmus;
using llvm::StringRef;

/// In C, "(*x)" is code, so there a comment needs a space after its opening.
static std::string withoutComments(const SourceText &Source, bool IsC) {
  std::string Text = Source.text();
  auto Blank = [&](size_t From, size_t To) {
    for (; From < To; ++From)
      Text[From] = Text[From] == '\n' ? '\n' : ' ';
  };
  for (size_t At = Text.find('\n'); At + 2 < Text.size(); ++At) {
    StringRef Rest = StringRef(Text).substr(At);
    if (Rest.starts_with("//") || (Rest[0] == '"' && Text[At - 1] == '\n'))
      Blank(At, Text.find('\n', At));
    else if (Rest.starts_with("/*") || (!IsC && Rest.starts_with("<<")))
      Blank(At, At +
                    std::min(Rest.find(Rest[0] == '<' ? ">>" : "*/"),
                             Rest.size() - 2) +
                    2);
    if (!Rest.starts_with("(*") ||
        (IsC && !llvm::isSpace(Rest[2]) && Rest[2] != '*'))
      continue;
    size_t End = At + 2;
    for (unsigned Depth = 1; Depth > 0; ++End) {
      if (End + 1 >= Text.size())
        Source.fail(At, "this comment is never closed");
      Depth += !IsC && Text.compare(End, 2, "(*") == 0;
      Depth -= Text.compare(End, 2, "*)") == 0;
    }
    Blank(At, End + 1);
  }
  return Text;
}

namespace {
class Parser {
public:
  explicit Parser(Test &Result) : Result(Result) {}

  void parse() {
    Cursor In(Result.Source, Result.Source.text(), 0,
              Result.Source.text().size());
    parseTitle(In);
    Text = withoutComments(Result.Source, Result.Language == Arch::Cpp);
    size_t Open = Text.find('{', In.offset()), Close = Text.find('}', Open);
    if (Close == std::string::npos)
      In.fail("expected the initial state, in braces");
    In = {Result.Source, Text, Close + 1, Text.size()};
    In.accept(";");
    size_t Start = In.offset(), End = endOfCode(In);
    if (Result.Language == Arch::Cpp)
      parseCThreads(Result, Text, Start, End);
    else
      parseAssemblyThreads(Result, *Syntax, In.part(Start, End));
    parseInitialState(In.part(Open + 1, Close));
    parseConditions(In.part(End, Text.size()));
    sortShown();
  }

private:
  void parseTitle(Cursor &In) {
    std::string Name = In.peekWord().str();
    std::vector<std::string> Valid{"C"};
    for (const Dialect *Each :
         {&X86Dialect, &X86_64Dialect, &PowerDialect, &ArmDialect}) {
      Valid.emplace_back(Each->Name);
      Syntax = StringRef(Name).equals_insensitive(Each->Name) ? Each : Syntax;
    }
    if (!Syntax && Name != "C")
      In.fail(unknownName("architecture", Name, Valid));
    Result.Language = Syntax ? Syntax->Target : Arch::Cpp;
    StringRef Line = In.rest().drop_front(Name.size()).split('\n').first;
    StringRef Title = Line.ltrim().take_until(llvm::isSpace);
    if (Title.empty())
      In.fail("expected the test's name after its architecture");
    In.skip(Name.size() + Line.size() - Line.ltrim().size() + Title.size());
    Title.consume_back(".litmus");
    Result.Name = Title;
  }

  /// The code ends at the first of these words that stands outside all braces.
  static size_t endOfCode(Cursor In) {
    for (int Depth = 0; !In.atEnd();
         In.skip(std::max<size_t>(In.peekWord().size(), 1))) {
      char Next = In.rest()[0];
      Depth += (Next == '{') - (Next == '}');
      if (Depth == 0 && (Next == '~' || llvm::is_contained<StringRef>(
                                            {"exists", "forall", "final",
                                             "locations", "filter"},
                                            In.peekWord())))
        break;
    }
    return In.offset();
  }

  Place parsePlace(Cursor &In) {
    Cursor Start = In;
    bool Bracketed = In.accept("[");
    std::string Name = In.word("a register or a location");
    if (Bracketed)
      In.expect("]");
    if (In.rest().starts_with("["))
      In.fail("arrays are not supported");
    if (!In.accept(":")) {
      if (llvm::isDigit(Name[0]))
        Start.fail("expected a register or a location");
      return {-1, int(Result.locationNamed(Name, Start.offset()))};
    }
    unsigned Number;
    if (StringRef(Name).ltrim('P').getAsInteger(10, Number) ||
        Number >= Result.Threads.size())
      Start.fail("there is no thread '" + Name + "'");
    In.accept("%");
    Start = In;
    Name = In.word("a register");
    std::string Register =
        Syntax ? Syntax->RegisterName(StringRef(Name).lower()) : Name;
    if (Register.empty())
      Start.fail("'" + Name + "' is not a register of " + Syntax->Name);
    Thread &Owner = Result.Threads[Number];
    if (!Syntax && !llvm::is_contained(Owner.Registers, Register))
      Start.fail(unknownName("variable", Name, Owner.Registers));
    return {int(Number), Owner.registerNamed(Register)};
  }

  Value parseValue(Cursor &In) {
    if (std::optional<Value> Number = In.number())
      return *Number;
    In.accept("&");
    size_t Offset = In.offset();
    return addressOf(
        Result.locationNamed(In.word("a number or a location"), Offset));
  }

  void parseInitialState(Cursor In) {
    while (!In.atEnd()) {
      if (In.accept(";"))
        continue;
      while (llvm::is_contained<StringRef>(
                 {"int", "long", "unsigned", "volatile", "_Atomic"},
                 In.peekWord()) ||
             In.peekWord().starts_with("atomic_") ||
             In.peekWord().ends_with("_t") || In.rest().starts_with("*"))
        In.skip(std::max<size_t>(In.peekWord().size(), 1));
      Place Where = parsePlace(In);
      Value Given = In.accept("=") ? parseValue(In) : 0;
      (Where.Thread < 0 ? Result.Initial
                        : Result.Threads[Where.Thread].Initial)[Where.Index] =
          Given;
      if (!In.atEnd())
        In.expect(";");
    }
  }

  Proposition parseChain(Cursor &In, Proposition::Kind Kind, unsigned Depth) {
    Proposition Chain{Kind};
    do
      Chain.Parts.push_back(Kind == Proposition::Or
                                ? parseChain(In, Proposition::And, Depth)
                                : parseAtom(In, Depth));
    while (In.accept(Kind == Proposition::Or ? "\\/" : "/\\"));
    return Chain.Parts.size() == 1 ? Proposition(Chain.Parts[0]) : Chain;
  }

  Proposition parseAtom(Cursor &In, unsigned Depth) {
    constexpr unsigned MaxNesting = 200;
    if (Depth > MaxNesting)
      In.fail("nesting is over the limit of " + std::to_string(MaxNesting));
    auto Negated = [](Proposition Inner) {
      return Proposition{Proposition::Not, {}, 0, {std::move(Inner)}};
    };
    if (In.accept("~") || In.acceptWord("not"))
      return Negated(parseAtom(In, Depth + 1));
    if (In.acceptWord("true"))
      return {};
    if (In.acceptWord("false"))
      return Negated({});
    if (In.accept("(")) {
      Proposition Inner = parseChain(In, Proposition::Or, Depth + 1);
      In.expect(")");
      return Inner;
    }
    Place Subject = parsePlace(In);
    bool Differs = In.accept("!=");
    if (!Differs && !In.accept("=="))
      In.expect("=");
    Proposition Equals{Proposition::Equals, Subject, parseValue(In)};
    return Differs ? Negated(Equals) : Equals;
  }

  void show(const Proposition &Of) {
    if (Of.What == Proposition::Equals)
      Result.Shown.push_back(Of.Subject);
    for (const Proposition &Part : Of.Parts)
      show(Part);
  }

  void parseConditions(Cursor In) {
    if (In.acceptWord("locations")) {
      In.expect("[");
      while (!In.accept("]")) {
        Result.Shown.push_back(parsePlace(In));
        In.accept("*");
        In.accept(";");
      }
    }
    if (In.acceptWord("filter"))
      Result.Filter = parseChain(In, Proposition::Or, 0);
    if (In.atEnd())
      return;
    bool Negated = In.accept("~"), Old = In.acceptWord("final");
    if (Old || In.acceptWord("exists"))
      Result.Claim = Negated ? Test::NotExists : Test::Exists;
    else if (Negated || !In.acceptWord("forall"))
      In.fail("expected 'exists', '~exists' or 'forall'");
    show(Result.Condition = parseChain(In, Proposition::Or, 0));
    In.accept(";");
    // An old form lists what various models should say.
    if (!In.atEnd() && !(Old && In.acceptWord("with")))
      In.fail("unexpected text after the condition");
  }

  void sortShown() {
    std::ranges::sort(Result.Shown, {}, [&](Place Each) {
      if (Each.Thread < 0)
        return std::tuple(INT32_MAX, size_t(0), Result.Locations[Each.Index]);
      const std::string &Name =
          Result.Threads[Each.Thread].Registers[Each.Index];
      // r2 comes before r10, and ESI after EDX.
      size_t Rank = !Syntax                       ? 0
                    : Syntax->Target == Arch::X86 ? x86Rank(Name)
                                                  : Name.size();
      return std::tuple(Each.Thread, Rank, Name);
    });
    Result.Shown.erase(std::unique(Result.Shown.begin(), Result.Shown.end()),
                       Result.Shown.end());
  }

  Test &Result;
  const Dialect *Syntax = nullptr;
  std::string Text;
};
} // namespace

Test litmus::parseTest(SourceText Source) {
  Test Result(std::move(Source));
  Parser(Result).parse();
  return Result;
}
