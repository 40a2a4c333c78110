#include "plugin/attributes/AttributeSyntax.h"

#include "compat/Clang.h"
#include "passes/Markers.h"
#include "plugin/Diagnose.h"
#include "plugin/attributes/Attributes.h"
#include "plugin/attributes/LateMarks.h"
#include "plugin/attributes/TypeMarks.h"
#include "plugin/syntax/TokenStream.h"

#include "clang/AST/Mangle.h"
#include "clang/Basic/DiagnosticSema.h"
#include "clang/Sema/Lookup.h"
#include "clang/Sema/ParsedAttr.h"
#include "clang/Sema/Sema.h"

using namespace tmlower;
using namespace clang;

static bool isForTypes(StringRef Mark) {
  return Mark != marker::WrappedBy && Mark != marker::SafeDynamic &&
         Mark != HintedCallable;
}

static bool appliesTo(const Decl &D, StringRef Mark) {
  if (isa<FunctionDecl>(D))
    return true;
  if (isa<CXXRecordDecl>(D))
    return Mark == marker::Safe || Mark == marker::Callable;
  QualType Type = declaredType(D);
  if (Type.isNull() || !isForTypes(Mark))
    return false;
  if (Type->isMemberFunctionPointerType())
    return Mark != marker::Pure;
  return Type->isFunctionType() || Type->isFunctionPointerType() ||
         Type->isFunctionReferenceType() || Type->isDependentType() ||
         Type->isUndeducedType();
}

/// Clang links a function to this only after it has handled the attributes.
static FunctionDecl *findEarlierDeclaration(Sema &S, FunctionDecl &F) {
  LookupResult Found(S, F.getNameInfo(), Sema::LookupOrdinaryName);
  Found.suppressDiagnostics();
  bool IsCXX = S.getLangOpts().CPlusPlus;
  DeclContext *Home = F.getDeclContext()->getRedeclContext();
  if (!IsCXX)
    S.LookupName(Found, S.getCurScope());
  else if (Home->isFileContext())
    S.LookupQualifiedName(Found, Home);
  for (NamedDecl *Each : Found)
    if (FunctionDecl *Earlier = Each->getUnderlyingDecl()->getAsFunction();
        Earlier && Earlier != &F &&
        Earlier->getDeclContext()->getRedeclContext()->Equals(Home) &&
        (!IsCXX ||
         !S.IsOverload(&F, Earlier, /*UseMemberUsingDeclRules=*/false)))
      return Earlier;
  return nullptr;
}

/// Clang drops, with a warning, an attribute that an earlier definition lacks.
static void markFunction(Sema &S, FunctionDecl &F, StringRef Mark,
                         SourceLocation Where) {
  addMark(F, Mark, Where);
  if (FunctionDecl *Earlier = findEarlierDeclaration(S, F);
      Earlier && Earlier->isDefined())
    addLateMark(S, *Earlier, {Mark, Where, /*IsInherited=*/true});
}

/// An exception specification or noreturn makes no difference to a call.
static bool canStandFor(const FunctionDecl &Wrapper,
                        const FunctionDecl &Wrapped) {
  ASTContext &Context = Wrapper.getASTContext();
  if (!Context.getLangOpts().CPlusPlus)
    return Context.typesAreCompatible(Wrapper.getType(), Wrapped.getType());
  auto PlainType = [&](const FunctionDecl &F) {
    const auto *Type = F.getType()->castAs<FunctionProtoType>();
    FunctionProtoType::ExtProtoInfo Info(Type->getCallConv());
    Info.Variadic = Type->isVariadic();
    return Context.getFunctionType(Type->getReturnType(), Type->getParamTypes(),
                                   Info);
  };
  // A static member is not yet known for one when it is defined out of line.
  auto HasThis = [](const FunctionDecl &F) {
    return isa<CXXMethodDecl>(F) && cast<CXXMethodDecl>(F).isInstance();
  };
  return (Wrapper.isOutOfLine() || HasThis(Wrapper) == HasThis(Wrapped)) &&
         Context.hasSameType(PlainType(Wrapper), PlainType(Wrapped));
}

/// The overloads of the name that is the attribute's argument.
static SmallVector<FunctionDecl *> functionsNamedBy(Sema &S,
                                                    const ParsedAttr &Written) {
  SmallVector<NamedDecl *> Named;
  if (Written.getNumArgs() != 1)
    return {};
  if (Written.isArgIdent(0)) {
    LookupResult Found(S, compat::nameOf(*Written.getArgAsIdent(0)),
                       Written.getLoc(), Sema::LookupOrdinaryName);
    S.LookupName(Found, S.getCurScope());
    llvm::append_range(Named, Found);
  } else if (Expr *Argument = Written.getArgAsExpr(0)) {
    Argument = Argument->IgnoreParenImpCasts();
    if (auto *Reference = dyn_cast<DeclRefExpr>(Argument))
      Named.push_back(Reference->getDecl());
    else if (auto *Overloads = dyn_cast<OverloadExpr>(Argument))
      llvm::append_range(Named, Overloads->decls());
  }
  SmallVector<FunctionDecl *> Functions;
  for (NamedDecl *Each : Named)
    if (auto *F = dyn_cast<FunctionDecl>(Each->getUnderlyingDecl());
        F && !F->isTemplated())
      Functions.push_back(F);
  return Functions;
}

static void wrap(Sema &S, FunctionDecl &Wrapper, const ParsedAttr &Written) {
  SourceLocation Where = Written.getLoc();
  if (Wrapper.isTemplated() ||
      isa<CXXConstructorDecl, CXXDestructorDecl>(Wrapper))
    return diagnose(
        S.Context, Where,
        "a template, constructor or destructor cannot be a wrapper");
  SmallVector<FunctionDecl *> Named = functionsNamedBy(S, Written);
  if (Named.empty())
    return diagnose(S.Context, Where,
                    "'transaction_wrap' takes the name of one function");
  const auto *Match = llvm::find_if(
      Named, [&](FunctionDecl *Each) { return canStandFor(Wrapper, *Each); });
  if (Match == Named.end())
    return diagnose(S.Context, Where,
                    "'" + Wrapper.getNameAsString() + "' cannot wrap '" +
                        Named.front()->getNameAsString() +
                        "', which has another type");

  // Only the earlier declaration knows the linkage, and so the symbol.
  FunctionDecl *Earlier = findEarlierDeclaration(S, Wrapper);
  ASTNameGenerator Symbols(S.Context);
  std::string By = Symbols.getName(Earlier ? Earlier : &Wrapper);
  addLateMark(S, **Match, {std::string(marker::WrappedBy) + "=" + By, Where});
  if (Earlier && Earlier->isDefined())
    Earlier->getDefinition()->addAttr(UsedAttr::CreateImplicit(S.Context));
  Wrapper.addAttr(UsedAttr::CreateImplicit(S.Context));
  markFunction(S, Wrapper,
               std::string(marker::Wraps) + "=" + Symbols.getName(*Match),
               Where);
}

namespace {
class TransactionAttributes : public ParsedAttrInfo {
public:
  TransactionAttributes() {
    for (auto [Name, Mark] : MarkOfAttribute) {
      const char *Scoped =
          Names.emplace_back(std::string("gnu::") + Name).c_str();
      All.insert(All.end(), {{ParsedAttr::AS_GNU, Name},
                             {ParsedAttr::AS_CXX11, Name},
                             {ParsedAttr::AS_CXX11, Scoped},
                             {ParsedAttr::AS_C23, Scoped}});
    }
    Spellings = All;
    OptArgs = 1;
  }

  AttrHandling handleDeclAttribute(Sema &S, Decl *D,
                                   const ParsedAttr &Written) const override {
    StringRef Mark =
        markOfAttribute(Written.getAttrName()->getName().trim('_'));
    if (Mark != marker::WrappedBy && Written.getNumArgs() > 0) {
      S.Diag(Written.getLoc(), diag::err_attribute_wrong_number_arguments)
          << Written << 0;
      return AttributeNotApplied;
    }
    if (!appliesTo(*D, Mark)) {
      S.Diag(Written.getLoc(), diag::warn_attribute_wrong_decl_type_str)
          << Written << /*IsKeyword=*/false
          << (isForTypes(Mark) ? "functions, their types and pointers to them"
                               : "functions");
      return AttributeNotApplied;
    }
    declareMarkers(S);
    auto *F = dyn_cast<FunctionDecl>(D);
    if (F && Mark == marker::WrappedBy)
      wrap(S, *F, Written);
    else if (F)
      markFunction(S, *F, Mark, Written.getLoc());
    else
      addMark(*D, Mark, Written.getLoc());
    return AttributeApplied;
  }

private:
  std::deque<std::string> Names;
  std::vector<Spelling> All;
};
} // namespace

void tmlower::registerAttributes() {
  static ParsedAttrInfoRegistry::Add<TransactionAttributes> Registration(
      "tmlower", "");
}
