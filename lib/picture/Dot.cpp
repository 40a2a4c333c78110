#include "picture/Dot.h"

#include "picture/Layout.h"

#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/raw_ostream.h"

using namespace tmlower;
using namespace tmlower::picture;
using llvm::formatv;

static std::string quoted(const std::string &Text) {
  std::string Result = "\"";
  for (char C : Text) {
    if (C == '"' || C == '\\')
      Result += '\\';
    // Graphviz expands entities even in plain strings.
    Result += C == '&' ? "&amp;" : std::string(1, uint8_t(C) < ' ' ? ' ' : C);
  }
  return Result + "\"";
}

static std::string position(Point P) {
  return formatv("{0:f1},{1:f1}", P.X, -P.Y);
}

static std::string styleOf(Layout::Node::Kind What) {
  switch (What) {
  case Layout::Node::Section:
    return R"(style="dotted,filled", color="#444444", fillcolor="#faf6e8")";
  case Layout::Node::Transaction:
    return R"(style=filled, color="#2b3f5c", fillcolor="#dfe9f7", penwidth=1.3)";
  case Layout::Node::FailedTransaction:
    return R"(style="dashed,filled", color="#2b3f5c", fillcolor="#eeeeee")";
  case Layout::Node::Title:
    return formatv("shape=plaintext, fontsize={0:f0}", TitleSize);
  case Layout::Node::Note:
    return R"(shape=plaintext, fontcolor="#666666")";
  case Layout::Node::Event:
    return formatv(
        R"(style="rounded,filled", color="#b0b0b0", fillcolor=white, fontsize={0:f0})",
        EventSize);
  }
  llvm_unreachable("every kind has a style");
}

/// Graphviz wants the tip of the arrow, and then a spline that stops short of
/// it.
static std::string splineOf(std::vector<Curve> Path, double HeadLength) {
  Curve &Last = Path.back();
  Point Tip = Last.Controls[3];
  double End = 1;
  while (End > 0.1 && (Last.at(End) - Tip).length() < HeadLength)
    End -= 0.001;
  Last = Last.between(0, End);
  std::string Text = "e," + position(Tip) + " " + position(Path[0].Controls[0]);
  for (const Curve &Each : Path)
    for (int I = 1; I < 4; ++I)
      Text += " " + position(Each.Controls[I]);
  return Text;
}

static void writeEdge(llvm::raw_ostream &OS, const Layout::Edge &E) {
  bool IsMarked = E.What == Layout::Edge::Marked;
  OS << formatv(R"(  {0} -> {1} [color="{2}", fontcolor="{2}", pos="{3}")",
                E.From, E.To, E.Colour, splineOf(E.Path, IsMarked ? 9 : 7));
  if (!E.Label.empty())
    OS << formatv(R"(, label={0}, lp="{1}")", quoted(E.Label),
                  position(E.LabelAt));
  OS << (IsMarked                     ? ", penwidth=2"
         : E.What == Layout::Edge::Pi ? ", style=dashed, penwidth=0.8"
                                      : "")
     << "];\n";
}

std::string picture::writeDot(const Drawing &Picture) {
  constexpr double PointsPerInch = 72;
  Layout Placed = layOut(Picture);
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  std::string Font = formatv(
      R"(fontname="Helvetica,Arial,sans-serif", fontsize={0:f0})", LabelSize);
  // The engine nop2 moves nothing.
  OS << "digraph execution {\n"
        "  layout=nop2; outputorder=nodesfirst; pad=0.2;\n"
     << "  node [shape=box, fixedsize=shape, " << Font << "];\n"
     << "  edge [arrowsize=0.7, " << Font << "];\n";
  for (const Layout::Node &Each : Placed.Nodes)
    OS << formatv(
              R"(  {0} [label={1}, pos="{2}", width={3:f3}, height={4:f3}, {5}];)",
              Each.Name, quoted(Each.Text), position(Each.Place.Centre),
              Each.Place.Width / PointsPerInch,
              Each.Place.Height / PointsPerInch, styleOf(Each.What))
       << "\n";
  for (const Layout::Edge &Each : Placed.Edges)
    writeEdge(OS, Each);
  OS << "}\n";
  return Text;
}
