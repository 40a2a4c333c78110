// Finds the sections of a file in herd's litmus format.
#include "arch/described/UserArchitecture.h"
#include "litmus/Assembly.h"
#include "litmus/CFrontEnd.h"
#include "litmus/States.h"
#include "litmus/Unmodelled.h"
#include "support/Spelling.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::litmus;
using llvm::StringRef;

static size_t endOfComment(StringRef Text, size_t Start, bool Nests) {
  unsigned Depth = 1;
  for (size_t At = Start + 2; At + 1 < Text.size(); ++At) {
    Depth += Nests && Text.substr(At, 2) == "(*";
    if (Text.substr(At, 2) == "*)" && --Depth == 0)
      return At + 2;
  }
  return StringRef::npos;
}

/// In C, "(**x)" is code, so there a comment needs a space after its stars.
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
    if (!Rest.starts_with("(*"))
      continue;
    // The text ends with a newline.
    if (char Next = Rest.drop_front().ltrim('*')[0];
        IsC && !llvm::isSpace(Next) && Next != ')')
      continue;
    size_t End = endOfComment(Text, At, !IsC);
    // herd skips whatever stands before the initial state.
    if (End == std::string::npos && At < Text.find('{'))
      End = Text.find("\n{", At);
    if (End == std::string::npos)
      Source.fail(At, "this comment is never closed");
    Blank(At, End);
  }
  return Text;
}

/// The file that a line "Architecture=PATH" before the initial state names.
static const Architecture *architectureInHeader(const SourceText &Source) {
  StringRef Text = Source.text();
  for (StringRef Line : llvm::split(Text.split('{').first, '\n'))
    if (auto [Key, Path] = Line.split('='); Key.trim() == "Architecture")
      return loadArchitecture(Path.trim().str(),
                              Source.position(Line.data() - Text.data()));
  return nullptr;
}

static StringRef firstWord(Cursor In) {
  return In.rest().take_while([](char Each) {
    return llvm::isAlnum(Each) || StringRef("_.-").contains(Each);
  });
}

const Architecture *litmus::languageOf(const SourceText &Source,
                                       const Architecture *Preferred) {
  Cursor In(Source, Source.text(), 0, Source.text().size());
  StringRef Name = firstWord(In);
  auto IsMeant = [&](const Architecture *Each) {
    return Each && Each->File && Name.equals_insensitive(Each->Name);
  };
  if (IsMeant(Preferred))
    return Preferred;
  if (const Architecture *Named = architectureInHeader(Source); IsMeant(Named))
    return Named;
  if (const Architecture *Shipped = architectureTitled(Name))
    return Shipped;
  if (const Architecture *Near = findArchitectureNear(Source.name(), Name);
      IsMeant(Near))
    return Near;
  std::vector<std::string> Valid;
  for (const Architecture *Each : allArchitectures())
    llvm::append_range(Valid, Each->Titles);
  In.fail(unknownName("architecture", Name.str(), Valid));
}

static void parseTitle(Test &Result, Cursor &In) {
  StringRef Name = firstWord(In);
  for (auto [Title, Syntax] :
       llvm::zip(Result.Language->Titles, Result.Language->Dialects))
    if (Name.equals_insensitive(Title))
      Result.Syntax = &Syntax;
  StringRef Line = In.rest().drop_front(Name.size()).split('\n').first;
  StringRef Title = Line.ltrim().take_until(llvm::isSpace);
  if (Title.empty())
    In.fail("expected the test's name after its architecture");
  In.skip(Name.size() + Line.size() - Line.ltrim().size() + Title.size());
  Title.consume_back(".litmus");
  Result.Name = Title;
}

static size_t closingBrace(StringRef Text, size_t Open) {
  int Depth = 0;
  for (size_t At = Open; At < Text.size(); ++At)
    if ((Depth += (Text[At] == '{') - (Text[At] == '}')) == 0)
      return At;
  return StringRef::npos;
}

/// The code ends at the first of these words that stands outside all braces.
static size_t endOfCode(Cursor In) {
  for (int Depth = 0; !In.atEnd();
       In.skip(std::max<size_t>(In.peekWord().size(), 1))) {
    char Next = In.rest()[0];
    Depth += (Next == '{') - (Next == '}');
    if (Depth == 0 && (Next == '~' ||
                       llvm::is_contained<StringRef>(
                           {"exists", "forall", "final", "locations", "filter"},
                           In.peekWord())))
      break;
  }
  return In.offset();
}

static void parseSections(Test &Result, const std::string &Text, size_t Open,
                          size_t Close) {
  Cursor In(Result.Source, Text, Close + 1, Text.size());
  In.accept(";");
  size_t Start = In.offset(), End = endOfCode(In);
  if (Result.Language->isSource())
    parseCThreads(Result, Text, Start, End);
  else
    parseAssemblyThreads(Result, In.part(Start, End),
                         StringRef(Text).slice(Open, Close));
  parseInitialState(Result, In.part(Open + 1, Close));
  parseConditions(Result, In.part(End, Text.size()));
}

Test litmus::parseTest(SourceText Source, const Architecture *Preferred) {
  Test Result(std::move(Source));
  Result.Language = languageOf(Result.Source, Preferred);
  Cursor In(Result.Source, Result.Source.text(), 0,
            Result.Source.text().size());
  parseTitle(Result, In);
  std::string Text =
      withoutComments(Result.Source, Result.Language->isSource());
  size_t Open = Text.find('{', In.offset()), Close = closingBrace(Text, Open);
  if (Close == StringRef::npos)
    In.fail("expected the initial state, in braces");
  refuseUnmodelledVariants({Result.Source, Text, In.offset(), Open});
  try {
    parseSections(Result, Text, Open, Close);
  } catch (const InputError &) {
    refuseUnmodelledWords({Result.Source, Text, Open, Text.size()});
    throw;
  }
  return Result;
}
