#include "plugin/attributes/Marking.h"

#include "plugin/attributes/Attributes.h"
#include "plugin/attributes/Conflicts.h"
#include "plugin/attributes/Conversions.h"
#include "plugin/attributes/Inheritance.h"
#include "plugin/attributes/LateMarks.h"
#include "plugin/attributes/PureCalls.h"
#include "plugin/attributes/TypeMarks.h"
#include "plugin/syntax/TokenStream.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/AST/ASTMutationListener.h"
#include "clang/AST/RecursiveASTVisitor.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Lex/HeaderSearch.h"
#include "clang/Lex/Preprocessor.h"
#include "clang/Sema/Sema.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace tmlower;
using namespace clang;

namespace {
class Marker : public ASTConsumer,
               public ASTMutationListener,
               public RecursiveASTVisitor<Marker> {
public:
  Marker(CompilerInstance &Compiler, const DroppedQualifiers &Dropped)
      : Compiler(Compiler), Types(Dropped) {}

  bool HandleTopLevelDecl(DeclGroupRef Group) override {
    if (mayHaveMarks())
      for (Decl *Each : Group)
        TraverseDecl(Each);
    return true;
  }

  void HandleTagDeclDefinition(TagDecl *Tag) override {
    auto *Class = dyn_cast<CXXRecordDecl>(Tag);
    if (!Class || Class->isInvalidDecl() || !mayHaveMarks())
      return;
    for (Decl *Member : Class->decls())
      if (FunctionDecl *F = Member->getAsFunction())
        VisitNamedDecl(F);
    if (!Class->isDependentContext())
      inheritInClass(*Class);
  }

  void HandleCXXStaticMemberVarInstantiation(VarDecl *Variable) override {
    HandleTopLevelDecl(DeclGroupRef(Variable));
  }

  void HandleTranslationUnit(ASTContext &Context) override {
    Converted.finish(Compiler.getSema());
    // Whoever includes a precompiled header may still evaluate its functions.
    if (Context.TUKind != TU_Prefix)
      for (CallExpr *Call : ConstexprPureCalls)
        if (callsPurePointer(*Call, Types))
          wrapCallee(Compiler.getSema(), *Call);
  }

  ASTMutationListener *GetASTMutationListener() override { return this; }
  void DefaultArgumentInstantiated(const ParmVarDecl *Parameter) override {
    HandleTopLevelDecl(DeclGroupRef(const_cast<ParmVarDecl *>(Parameter)));
  }
  void DefaultMemberInitializerInstantiated(const FieldDecl *Field) override {
    HandleTopLevelDecl(DeclGroupRef(const_cast<FieldDecl *>(Field)));
  }

  bool shouldVisitTemplateInstantiations() const { return true; }

  bool TraverseDecl(Decl *D) {
    auto *Variable = dyn_cast_or_null<VarDecl>(D);
    bool IsLocal = Enclosing && Variable && Variable->isLocalVarDeclOrParm();
    llvm::SaveAndRestore Within(Enclosing, IsLocal ? Enclosing : D);
    return RecursiveASTVisitor::TraverseDecl(D);
  }

  bool TraverseLambdaExpr(LambdaExpr *Lambda) {
    llvm::SaveAndRestore<Decl *> Within(Enclosing, Lambda->getCallOperator());
    return RecursiveASTVisitor::TraverseLambdaExpr(Lambda);
  }

  bool VisitDeclaratorDecl(DeclaratorDecl *D) {
    if (!D->isInvalidDecl() && !Enclosing->isTemplated())
      Converted.findIn(*D);
    return true;
  }

  bool VisitStmt(Stmt *Code) {
    if (!Enclosing->isTemplated())
      Converted.findIn(*Code, *Enclosing);
    return true;
  }

  bool VisitCallExpr(CallExpr *Call) {
    if (Enclosing->isTemplated() || !callsPurePointer(*Call, Types))
      return true;
    // Such a function is compiled last, and until then may be evaluated.
    if (auto *F = dyn_cast<FunctionDecl>(Enclosing); F && F->isConstexpr())
      ConstexprPureCalls.push_back(Call);
    else
      wrapCallee(Compiler.getSema(), *Call);
    return true;
  }

  bool VisitLambdaExpr(LambdaExpr *Lambda) {
    return VisitNamedDecl(Lambda->getCallOperator());
  }

  bool VisitNamedDecl(NamedDecl *D) {
    if (D->isInvalidDecl())
      return true;
    if (auto *F = dyn_cast<FunctionDecl>(D)) {
      inheritFromTemplate(*F);
      // The first declaration is Clang's own, with the declarator of the
      // template.
      if (specializesFunctionTemplate(*F) && F->isFirstDecl())
        return true;
    }
    for (const PlacedMark &Each : Types.fromDeclarator(*D))
      addMark(*D, Each.Text, Each.Where);
    if (!marksOn(*D).empty() && !awaitsBases(*D) &&
        Checked.insert(D->getLocation()).second)
      checkConflicts(*D);
    // An attribute is handled before the earlier declarations are known.
    if (auto *F = dyn_cast<FunctionDecl>(D))
      for (const PlacedMark &Each : marksOn(*F))
        addLateMark(Compiler.getSema(), *F, Each);
    return true;
  }

private:
  bool mayHaveMarks() {
    Sema &S = Compiler.getSema();
    // A named module hides its markers, so any that is imported may have marks.
    // There is no scope when such a module's own .pcm is compiled.
    if (S.TUScope && S.getLangOpts().CPlusPlusModules &&
        S.Context.getExternalSource() &&
        !S.PP.getHeaderSearchInfo().getModuleMap().modules().empty())
      declareMarkers(S);
    return usesTransactions(S);
  }

  CompilerInstance &Compiler;
  TypeMarks Types;
  Conversions Converted{Types};
  /// The innermost declaration being walked, but for local variables.
  Decl *Enclosing = nullptr;
  std::vector<CallExpr *> ConstexprPureCalls;
  /// Declarations are checked once for each place, so that an instantiation
  /// does not repeat its template's errors.
  llvm::DenseSet<SourceLocation> Checked;
};
} // namespace

std::unique_ptr<ASTConsumer>
tmlower::createMarkingConsumer(CompilerInstance &Compiler,
                               const DroppedQualifiers &Dropped) {
  return std::make_unique<Marker>(Compiler, Dropped);
}
