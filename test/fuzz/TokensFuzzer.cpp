// The plugin's recogniser reads any tokens to their end, keeps brackets
// matched, and loses no literal. Clang's parser is left out: it has crashes of
// its own.
#include "Fuzzer.h"
#include "compat/Clang.h"
#include "plugin/syntax/Rewriter.h"

#include "clang/Basic/TargetInfo.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Lex/Preprocessor.h"

using namespace clang;

static void prepare(CompilerInstance &Compiler, const std::string &Text) {
  tmlower::compat::createDiagnosticsAndFiles(Compiler,
                                             new IgnoringDiagConsumer);
  // It has the fewest features to set up.
  Compiler.getTargetOpts().Triple = "bpf";
  Compiler.createTarget();
  LangOptions &Language = Compiler.getLangOpts();
  // The text's length chooses C, or C++ with or without exceptions.
  Language.CPlusPlus = Language.CPlusPlus11 = Text.size() % 3 > 0;
  Language.CXXExceptions = Text.size() % 3 > 1;
  Language.LineComment = true;
  SourceManager &Sources = Compiler.getSourceManager();
  // A system header reaches the rules for the standard library too.
  Sources.setMainFileID(Sources.createFileID(
      llvm::MemoryBuffer::getMemBufferCopy(Text),
      Text.size() % 2 ? SrcMgr::C_System : SrcMgr::C_User));
  Compiler.createPreprocessor(TU_Complete);
  Compiler.getPreprocessor().setPredefines("");
  Compiler.getPreprocessor().EnterMainSourceFile();
}

static std::vector<tok::TokenKind> kindsOf(const std::string &Text,
                                           bool Rewritten) {
  CompilerInstance Compiler;
  prepare(Compiler, Text);
  tmlower::Rewriter Rules(Compiler.getPreprocessor(), [] {});
  std::vector<tok::TokenKind> Kinds;
  while (Kinds.empty() || Kinds.back() != tok::eof) {
    Token Next;
    Compiler.getPreprocessor().Lex(Next);
    for (const Token &Each : !Rewritten || Rules.passes(Next)
                                 ? std::vector{Next}
                                 : Rules.rewrite(Next))
      Kinds.push_back(Each.getKind());
  }
  return Kinds;
}

static bool bracketsMatch(const std::vector<tok::TokenKind> &Kinds) {
  constexpr tok::TokenKind Pairs[][2] = {{tok::l_brace, tok::r_brace},
                                         {tok::l_paren, tok::r_paren},
                                         {tok::l_square, tok::r_square}};
  std::vector<tok::TokenKind> Awaited;
  for (tok::TokenKind Each : Kinds)
    for (auto [Open, Close] : Pairs)
      if (Each == Open)
        Awaited.push_back(Close);
      else if (Each == Close && !Awaited.empty() && Awaited.back() == Close)
        Awaited.pop_back();
      else if (Each == Close)
        return false;
  return Awaited.empty();
}

void tryText(const std::string &Text) {
  // Directives and pragmas could name files, or ask Clang to crash.
  std::string Code = Text;
  std::ranges::replace(Code, '#', ' ');
  if (StringRef(Code).contains("_Pragma") || StringRef(Code).contains("__has_"))
    return;
  auto Before = kindsOf(Code, false), After = kindsOf(Code, true);
  expect(!bracketsMatch(Before) || bracketsMatch(After),
         "brackets still match");
  expect(llvm::count(After, tok::eof) == 1, "the file ends once");
  // The attributes of a block are dropped, with their arguments.
  constexpr tok::TokenKind Attribute[] = {tok::l_square, tok::l_square};
  if (llvm::is_contained(Before, tok::kw___attribute) ||
      !std::ranges::search(Before, Attribute).empty())
    return;
  expect(!bracketsMatch(Before) || llvm::count(After, tok::char_constant) ==
                                       llvm::count(Before, tok::char_constant),
         "no literal is lost");
}
