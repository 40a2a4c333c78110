#include "plugin/safety/Bodies.h"

#include "clang/Sema/Sema.h"

using namespace clang;

static void instantiate(Sema &S, FunctionDecl &F) {
  const FunctionDecl *Pattern = F.getTemplateInstantiationPattern();
  if (!Pattern || !Pattern->isDefined())
    return;
  F.setTemplateSpecializationKind(TSK_ImplicitInstantiation);
  S.InstantiateFunctionDefinition(F.getPointOfInstantiation(), &F,
                                  /*Recursive=*/true, false,
                                  /*AtEndOfTU=*/true);
}

/// A stream is unsafe anyway, and has much code.
static bool worksOnStream(const FunctionDecl &F) {
  const auto *Method = dyn_cast<CXXMethodDecl>(&F);
  const CXXRecordDecl *Class =
      Method ? Method->getParent()
      : F.param_empty()
          ? nullptr
          : F.getParamDecl(0)->getType()->getPointeeCXXRecordDecl();
  return Class && Class->isInStdNamespace() && Class->hasDefinition() &&
         Class->isPolymorphic();
}

void tmlower::provideBody(Sema &S, const FunctionDecl &Wanted, bool Optimises) {
  auto &F = const_cast<FunctionDecl &>(Wanted);
  if (worksOnStream(F))
    return;
  if (F.getTemplateSpecializationKind() == TSK_ExplicitInstantiationDeclaration)
    return instantiate(S, F);
  // Without optimisation, Clang emits such a body only if it must be inlined.
  FunctionDecl *Definition = F.getDefinition();
  if (!Definition || Optimises || Definition->hasAttr<NoInlineAttr>() ||
      Definition->hasAttr<AlwaysInlineAttr>() ||
      Definition->hasAttr<TargetAttr>() ||
      S.Context.GetGVALinkageForFunction(Definition) != GVA_AvailableExternally)
    return;
  for (FunctionDecl *Each : F.redecls())
    Each->addAttr(AlwaysInlineAttr::CreateImplicit(S.Context));
}
