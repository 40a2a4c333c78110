#include "report/Html.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace tmlower;

static std::string element(const std::string &Name, const std::string &Text) {
  std::string Result = "<" + Name + ">";
  llvm::raw_string_ostream OS(Result);
  llvm::printHTMLEscaped(Text, OS);
  OS << "</" << Name << ">\n";
  return Result;
}

void HtmlPage::addText(const std::string &Heading,
                       const std::string &Preformatted) {
  Body += element("h2", Heading) +
          element("pre", llvm::StringRef(Preformatted).rtrim().str());
}

void HtmlPage::addPicture(const std::string &Heading,
                          const std::optional<std::string> &Svg,
                          const std::string &Caption) {
  Body += element("h2", Heading);
  size_t Start = Svg ? Svg->find("<svg") : std::string::npos;
  Body += Start == std::string::npos
              ? element("p", "Install Graphviz to have the picture drawn here.")
              : Svg->substr(Start) + element("p", Caption);
}

std::string HtmlPage::str() const {
  return R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 16px/1.4 system-ui, sans-serif; max-width: 62em; margin: 2em auto;
       padding: 0 1em; color: #222; background: #fff }
h1 { font-size: 1.4em; overflow-wrap: anywhere }
h2 { font-size: 1.1em; margin-top: 1.6em }
pre { background: #f5f5f2; padding: 1em; overflow-x: auto; font-size: 14px }
svg { max-width: 100%; height: auto }
</style>
)" + element("title", Title) +
         element("h1", Title) + Body +
         element(
             "p",
             "This is a bounded check against the named models, not a proof.") +
         "</html>\n";
}
