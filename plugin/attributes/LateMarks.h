// Marks a function that Clang has already seen, and may have compiled.
#pragma once

#include "plugin/attributes/Attributes.h"

namespace clang {
class Sema;
} // namespace clang

namespace tmlower {

/// Like addMark, and sees to it that the mark reaches IR.
void addLateMark(clang::Sema &S, clang::FunctionDecl &F,
                 const PlacedMark &Mark);

} // namespace tmlower
