#include "plugin/attributes/Inheritance.h"

#include "passes/Markers.h"
#include "plugin/Diagnose.h"
#include "plugin/attributes/Attributes.h"
#include "plugin/attributes/Conflicts.h"

#include "clang/AST/DeclTemplate.h"
#include "clang/Basic/SourceManager.h"

using namespace tmlower;
using namespace clang;

/// Marks, from the strongest promise to the weakest, in GCC's order.
static constexpr StringRef Ranking[] = {marker::Safe, marker::Callable,
                                        marker::Pure, marker::Unsafe,
                                        marker::MayCancelOuter};

static size_t rankOf(StringRef Mark) {
  return llvm::find(Ranking, Mark) - Ranking;
}

/// Purity must match, and a promise of a clone may not be weakened.
static bool mayOverride(StringRef Own, StringRef Base) {
  if (Own == marker::Pure || Base == marker::Pure)
    return Own == Base;
  if (Own == marker::SafeDynamic)
    return Base != marker::Safe;
  return rankOf(Base) > rankOf(marker::Callable) || rankOf(Own) <= rankOf(Base);
}

static void inheritFromOverridden(CXXMethodDecl &Method) {
  SmallVector<StringRef> Bases;
  for (const CXXMethodDecl *Base : Method.overridden_methods())
    if (StringRef Mark =
            hasMark(*Base, marker::Safe) ? marker::Safe : declaredMark(*Base);
        !Mark.empty() && Mark != marker::SafeDynamic)
      Bases.push_back(Mark);
  if (Bases.empty())
    return;
  llvm::sort(Bases, [](StringRef One, StringRef Other) {
    return rankOf(One) < rankOf(Other);
  });
  StringRef Declared = declaredMark(Method);
  StringRef Own = Declared.empty() ? Bases.front() : Declared;
  ASTContext &Context = Method.getASTContext();
  for (StringRef Base : Bases) {
    if (mayOverride(Own, Base))
      continue;
    diagnose(Context, Method.getLocation(),
             Declared.empty()
                 ? "a function cannot override both a " + quoteAttribute(Own) +
                       " and a " + quoteAttribute(Base) + " one"
                 : "a " + quoteAttribute(Own) + " function cannot override a " +
                       quoteAttribute(Base) + " one",
             contradict(Own, Base) ? DiagnosticsEngine::Error
                                   : levelOfDubiousCode(Context));
    if (contradict(Own, Base))
      return;
    // A block that calls the base relies on the base's promise.
    if (Base == marker::Safe)
      addMark(Method, Base, Method.getLocation(), /*IsInherited=*/true);
  }
  if (Own != marker::Unsafe || !hasMark(Method, HintedCallable))
    addMark(Method, Own, Method.getLocation());
}

/// A block that calls the base may reach the override, which needs a clone.
static void inheritClone(CXXMethodDecl &Method) {
  if (declaredMark(Method).empty() &&
      llvm::any_of(Method.overridden_methods(), [](const CXXMethodDecl *Base) {
        return hasMark(*Base, marker::SafeDynamic) ||
               hasMark(*Base, marker::Callable);
      }))
    addMark(Method, InferredCallable, Method.getLocation());
}

static void inheritFromBases(CXXRecordDecl &Class) {
  // The library derives from its users' classes, to save space.
  if (!declaredMark(Class).empty() ||
      Class.getASTContext().getSourceManager().isInSystemHeader(
          Class.getLocation()))
    return;
  StringRef Strongest;
  for (const CXXBaseSpecifier &Each : Class.bases())
    if (const CXXRecordDecl *Base = Each.getType()->getAsCXXRecordDecl();
        Base && rankOf(declaredMark(*Base)) < rankOf(Strongest))
      Strongest = declaredMark(*Base);
  if (!Strongest.empty())
    addMark(Class, Strongest, Class.getLocation());
}

/// Implicit members are left to be judged by their bodies, where they can be.
static void inheritFromClass(CXXMethodDecl &Method) {
  StringRef Mark = declaredMark(*Method.getParent());
  if (!Mark.empty() && declaredMark(Method).empty() &&
      !hasMark(Method, HintedCallable) &&
      (!Method.isImplicit() || Method.isVirtual()))
    addMark(Method, Mark, Method.getLocation());
}

void tmlower::inheritInClass(CXXRecordDecl &Class) {
  inheritFromBases(Class);
  for (Decl *Member : Class.decls())
    if (auto *Method =
            dyn_cast_or_null<CXXMethodDecl>(Member->getAsFunction())) {
      inheritFromOverridden(*Method);
      inheritFromClass(*Method);
      inheritClone(*Method);
    }
}

void tmlower::inheritFromTemplate(FunctionDecl &F) {
  if (const FunctionDecl *Pattern = patternOf(F))
    for (const PlacedMark &Each : marksOn(*Pattern))
      addMark(F, Each.Text, Each.Where);
  // Clang makes it a redeclaration of an instantiation.
  if (specializesFunctionTemplate(F))
    for (const FunctionDecl *Generic :
         F.getPrimaryTemplate()->getTemplatedDecl()->redecls())
      for (const PlacedMark &Each : marksOn(*Generic))
        removeMark(F, Each);
}
