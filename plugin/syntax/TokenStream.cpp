#include "plugin/syntax/TokenStream.h"

#include "compat/Clang.h"
#include "passes/Markers.h"

#include "clang/Frontend/CompilerInstance.h"
#include "clang/Lex/Preprocessor.h"
#include "clang/Sema/Sema.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace tmlower;
using namespace clang;

bool tmlower::usesTransactions(Sema &S) {
  return S.IdResolver.begin(S.PP.getIdentifierInfo(marker::Begin)) !=
         S.IdResolver.end();
}

void tmlower::declareMarkers(Sema &S) {
  if (usesTransactions(S))
    return;
  ASTContext &Context = S.Context;
  llvm::SaveAndRestore<DeclContext *> AtTopLevel(
      S.CurContext, Context.getTranslationUnitDecl());
  auto Declare = [&](StringRef Name, QualType Result,
                     ArrayRef<QualType> Parameters, bool Returns,
                     StringRef Thrower = "") {
    FunctionProtoType::ExtProtoInfo Info;
    Info.ExtInfo = Info.ExtInfo.withNoReturn(!Returns);
    QualType Type = Context.getFunctionType(Result, Parameters, Info);
    auto *F = FunctionDecl::Create(
        Context, S.CurContext, {}, {}, &Context.Idents.get(Name), Type,
        Context.getTrivialTypeSourceInfo(Type), SC_Extern);
    SmallVector<ParmVarDecl *> Declared;
    for (QualType Each : Parameters)
      Declared.push_back(ParmVarDecl::Create(Context, F, {}, {}, nullptr, Each,
                                             nullptr, SC_None, nullptr));
    F->setParams(Declared);
    F->setImplicit();
    F->addAttr(compat::symbolName(Context, Thrower.empty() ? Name : Thrower));
    if (Thrower.empty())
      F->addAttr(NoThrowAttr::CreateImplicit(Context));
    S.PushOnScopeChains(F, S.TUScope);
  };
  QualType Guard = Context.getPointerType(Context.CharTy),
           Void = Context.VoidTy, Int = Context.IntTy;
  Declare(marker::Begin, Int, {Guard, Int}, true);
  Declare(marker::End, Void, {Guard}, true);
  Declare(marker::Cancel, Void, {Int}, false);
  Declare(marker::Retry, Void, {}, false);
  Declare(marker::CheckException, Void, {}, true, marker::CheckException);
  Declare(marker::PurePointer, Context.VoidPtrTy, {Context.VoidPtrTy}, true);
  // A "throw;" of ours would draw a warning in a noexcept function.
  Declare("__tmlower_rethrow", Void, {}, false, "__cxa_rethrow");
}

/// While the parser reads tentatively, the token is already in the cache that
/// it will replay, and reading on would add to that cache.
static void replace(Preprocessor &PP, Rewriter &Rules, Token &Current,
                    bool IsCached) {
  if (IsCached)
    PP.RemoveTopOfLexerStack();
  std::vector<Token> New = Rules.rewrite(Current);
  if (New.size() > 1) {
    auto Rest = std::make_unique<Token[]>(New.size() - 1);
    std::copy(New.begin() + 1, New.end(), Rest.get());
    PP.EnterTokenStream(std::move(Rest), New.size() - 1,
                        /*DisableMacroExpansion=*/true, /*IsReinject=*/true);
  }
  Current = New[0];
  if (IsCached)
    PP.ReplacePreviousCachedToken(Current);
}

const DroppedQualifiers &
tmlower::installBlockSyntax(CompilerInstance &Compiler) {
  Preprocessor &PP = Compiler.getPreprocessor();
  auto Rules = std::make_shared<Rewriter>(
      PP, [&Compiler] { declareMarkers(Compiler.getSema()); });
  PP.setTokenWatcher([&PP, Rules, Busy = false](const Token &Next) mutable {
    if (Busy || Rules->passes(Next))
      return;
    bool WasCaching = PP.isBacktrackEnabled() && PP.IsPreviousCachedToken(Next);
    Busy = true;
    // The watcher is handed the parser's own token.
    replace(PP, *Rules, const_cast<Token &>(Next), WasCaching);
    Busy = false;
    // Only this puts the cache back on top.
    if (WasCaching)
      PP.LookAhead(0);
  });
  return Rules->Dropped;
}
