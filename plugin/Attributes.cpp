#include "plugin/Attributes.h"

#include "passes/Markers.h"
#include "plugin/TokenStream.h"

#include "clang/AST/Mangle.h"
#include "clang/AST/RecursiveASTVisitor.h"
#include "clang/Sema/ParsedAttr.h"
#include "clang/Sema/Sema.h"

using namespace tmlower;
using namespace clang;

bool tmlower::hasMark(const FunctionDecl &F, StringRef Mark) {
  const FunctionDecl *Pattern =
      F.getTemplateInstantiationPattern(/*ForDefinition=*/false);
  for (const FunctionDecl *Each : F.redecls())
    for (const auto *Note : Each->specific_attrs<AnnotateAttr>())
      if (Note->getAnnotation().split('=').first == Mark)
        return true;
  return Pattern && Pattern != &F && hasMark(*Pattern, Mark);
}

static void addMark(FunctionDecl &F, StringRef Mark) {
  for (FunctionDecl *Each : F.redecls())
    if (llvm::none_of(Each->specific_attrs<AnnotateAttr>(), [&](auto *Note) {
          return Note->getAnnotation() == Mark;
        }))
      Each->addAttr(AnnotateAttr::Create(F.getASTContext(), Mark, nullptr, 0,
                                         F.getLocation()));
}

namespace {
struct QualifierMarker : RecursiveASTVisitor<QualifierMarker> {
  explicit QualifierMarker(const DroppedQualifiers &Dropped)
      : Dropped(Dropped) {}
  bool shouldVisitTemplateInstantiations() const { return true; }

  bool VisitLambdaExpr(LambdaExpr *Lambda) {
    return VisitFunctionDecl(Lambda->getCallOperator());
  }
  bool VisitFunctionDecl(FunctionDecl *F) {
    if (FunctionTypeLoc Written = F->getFunctionTypeLoc()) {
      if (Dropped.Safe.contains(Written.getRParenLoc()))
        addMark(*F, marker::Safe);
      if (Dropped.SafeDynamic.contains(Written.getRParenLoc()))
        addMark(*F, marker::SafeDynamic);
    }
    if (auto *Method = dyn_cast<CXXMethodDecl>(F))
      inherit(*Method);
    return true;
  }
  bool VisitCXXRecordDecl(CXXRecordDecl *Class) {
    if (CXXDestructorDecl *Implicit =
            Class->hasDefinition() ? Class->getDestructor() : nullptr)
      inherit(*Implicit);
    return true;
  }

  static void inherit(CXXMethodDecl &Method) {
    for (const CXXMethodDecl *Base :
         Method.getCanonicalDecl()->overridden_methods()) {
      if (hasMark(*Base, marker::Safe))
        addMark(Method, marker::Safe);
      else if (hasMark(*Base, marker::SafeDynamic) ||
               hasMark(*Base, marker::Callable))
        addMark(Method, marker::Callable);
    }
  }

  const DroppedQualifiers &Dropped;
};

constexpr std::pair<const char *, const char *> MarkOfAttribute[] = {
    {"transaction_safe", marker::Safe},
    {"transaction_safe_dynamic", marker::SafeDynamic},
    {"transaction_callable", marker::Callable},
    {"optimize_for_synchronized", marker::Callable},
    {"transaction_pure", marker::Pure},
    {"transaction_unsafe", marker::Unsafe},
    {"transaction_may_cancel_outer", marker::MayCancelOuter},
    {"transaction_wrap", marker::WrappedBy}};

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

  /// On a pointer or a typedef it is taken and has no effect, since a call
  /// through a pointer is checked as it runs.
  AttrHandling handleDeclAttribute(Sema &S, Decl *D,
                                   const ParsedAttr &Written) const override {
    StringRef Name = Written.getAttrName()->getName().trim('_');
    StringRef Mark = llvm::find_if(MarkOfAttribute, [&](auto Each) {
                       return Name == Each.first;
                     })->second;
    declareMarkers(S);
    if (auto *Class = dyn_cast<CXXRecordDecl>(D))
      S.Diag(Class->getLocation(),
             S.Diags.getCustomDiagID(
                 DiagnosticsEngine::Error,
                 "put '%0' on each member function, not on the class"))
          << Name;
    auto *F = dyn_cast<FunctionDecl>(D);
    if (F && Mark == marker::WrappedBy)
      wrap(S, *F, Written);
    else if (F)
      addMark(*F, Mark);
    return AttributeApplied;
  }

private:
  static void wrap(Sema &S, FunctionDecl &Wrapper, const ParsedAttr &Written) {
    NamedDecl *Named = nullptr;
    if (Written.getNumArgs() == 1 && Written.isArgIdent(0))
      Named =
          S.LookupSingleName(S.getCurScope(), Written.getArgAsIdent(0)->Ident,
                             Written.getLoc(), Sema::LookupOrdinaryName);
    else if (Written.getNumArgs() == 1)
      if (auto *Reference = dyn_cast<DeclRefExpr>(
              Written.getArgAsExpr(0)->IgnoreParenImpCasts()))
        Named = Reference->getDecl();
    auto *Wrapped = dyn_cast_or_null<FunctionDecl>(Named);
    if (!Wrapped) {
      S.Diag(Written.getLoc(),
             S.Diags.getCustomDiagID(
                 DiagnosticsEngine::Error,
                 "'transaction_wrap' takes the name of one function"));
      return;
    }
    addMark(*Wrapped, std::string(marker::WrappedBy) + "=" +
                          ASTNameGenerator(S.Context).getName(&Wrapper));
    addMark(Wrapper, std::string(marker::Wraps) + "=" +
                         ASTNameGenerator(S.Context).getName(Wrapped));
    Wrapper.addAttr(UsedAttr::CreateImplicit(S.Context));
  }

  std::deque<std::string> Names;
  std::vector<Spelling> All;
};
} // namespace

void tmlower::registerAttributes() {
  static ParsedAttrInfoRegistry::Add<TransactionAttributes> Registration(
      "tmlower", "");
}

void tmlower::markQualifiedFunctions(Decl &Top,
                                     const DroppedQualifiers &Dropped) {
  QualifierMarker(Dropped).TraverseDecl(&Top);
}
