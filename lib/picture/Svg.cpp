#include "picture/Svg.h"

#include "support/Error.h"
#include "support/Workspace.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace tmlower;

std::vector<std::string>
picture::renderSvgs(const std::vector<std::string> &Dots) {
  if (Dots.empty() || !isInstalled("dot"))
    return {};
  Workspace::Exit Drawn{};
  try {
    Workspace Files;
    Drawn = Files.run(
        {"dot", "-Tsvg", Files.write("all.dot", llvm::join(Dots, ""))});
  } catch (const InputError &Error) {
    // The rest of the result may have taken hours, and needs no picture.
    llvm::errs() << "tmcheck: warning: no pictures: " << Error.Cause << "\n";
  }
  std::vector<std::string> Svgs;
  constexpr llvm::StringLiteral End = "</svg>\n";
  for (llvm::StringRef Each : llvm::split(Drawn.Output, End))
    if (!Each.empty())
      Svgs.push_back((Each + End).str());
  return Drawn.Status == 0 && Svgs.size() == Dots.size()
             ? Svgs
             : std::vector<std::string>();
}

std::optional<std::string> picture::renderSvg(const std::string &Dot) {
  std::vector<std::string> Svgs = renderSvgs({Dot});
  return Svgs.empty() ? std::nullopt : std::optional(Svgs[0]);
}
