#include "report/Dot.h"

#include "report/EventText.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace tmlower;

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

static Relation withoutImplied(Relation Order) {
  Relation Implied;
  Implied.assignComposition(Order, Order);
  return Order -= Implied;
}

namespace {
/// Places every event itself: one column a thread, one row an event.
class PartWriter {
public:
  static constexpr int Width = 210, Height = 76;

  PartWriter(llvm::raw_ostream &OS, const Drawing::Part &Part, unsigned Number,
             int Top)
      : OS(OS), Part(Part), X(*Part.Shown), Number(Number), Top(Top) {}

  /// Returns the height used.
  int write() {
    OS << "  title" << Number
       << " [shape=plaintext, fontsize=15, label=" << quoted(Part.Title)
       << ", pos=\"0," << -Top << "!\"];\n";
    int Rows = 0;
    for (unsigned Thread = 0; Thread < X.numThreads(); ++Thread)
      Rows = std::max(Rows, writeThread(Thread));
    writeEdges();
    return (Rows + 1) * Height;
  }

private:
  int writeThread(int Thread) {
    std::vector<unsigned> Events;
    for (unsigned I = 0; I < X.size(); ++I)
      if (X.Events[I].Thread == Thread)
        Events.push_back(I);
    writeBoxes(Thread, Events, &Event::Section, 7);
    writeBoxes(Thread, Events, &Event::Transaction, 0);
    for (auto [Row, I] : llvm::enumerate(Events))
      OS << "  e" << Number << "_" << I << " [label="
         << quoted((Number == 0 ? eventName(X, I) + ": " : "") +
                   describeEvent(X, I))
         << ", pos=\"" << Thread * Width << "," << height(Row) << "!\"];\n";
    return Events.size();
  }

  int height(size_t Row) const { return int(-Top - (Row + 0.8) * Height); }

  void writeBoxes(int Thread, const std::vector<unsigned> &Events,
                  int Event::*Group, int Margin) {
    for (size_t First = 0, End; First < Events.size(); First = End) {
      const Event &Head = X.Events[Events[First]];
      for (End = First;
           End < Events.size() && X.Events[Events[End]].*Group == Head.*Group;)
        ++End;
      if (Head.*Group == Event::None)
        continue;
      const char *Style = Group == &Event::Section ? "dotted"
                          : Head.TransactionFails  ? "dashed"
                                                   : "bold";
      writeBox(Thread * Width - 75 - Margin, Thread * Width + 75 + Margin,
               height(First) + 25 + Margin, height(End - 1) - 25 - Margin,
               Style);
    }
  }

  /// Drawn as four edges: a node would stop Graphviz routing the others.
  void writeBox(int Left, int Right, int Upper, int Lower, const char *Style) {
    std::string Name =
        "box" + std::to_string(Number) + "_" + std::to_string(NumBoxes++) + "_";
    const std::pair<int, int> Corners[] = {
        {Left, Upper}, {Right, Upper}, {Right, Lower}, {Left, Lower}};
    for (auto [I, At] : llvm::enumerate(Corners))
      OS << "  " << Name << I << " [shape=point, width=0, height=0, pos=\""
         << At.first << "," << At.second << "!\"];\n  " << Name << I << " -> "
         << Name << (I + 1) % 4 << " [dir=none, style=" << Style << "];\n";
  }

  void writeEdges() {
    Relation Po, Fr, Skipped, Co = withoutImplied(X.Co);
    X.computeBase(Base::Po, Po);
    X.computeBase(Base::Fr, Fr);
    Skipped.assignComposition(Fr, X.Co);
    Fr -= Skipped;
    Relation Ctrl = X.Ctrl;
    Skipped.assignComposition(Ctrl, Po);
    Ctrl -= Skipped;
    const std::tuple<const char *, const char *, Relation> Kinds[] = {
        {"po", "gray40", withoutImplied(Po)},
        {"rf", "darkgreen", X.Rf},
        {"co", "blue", Co},
        {"fr", "darkorange3", Fr},
        {"rmw", "black", X.Rmw},
        {"addr", "purple", X.Addr},
        {"data", "purple", X.Data},
        {"ctrl", "purple", Ctrl}};
    auto Unmarked = Part.Marked;
    for (const auto &[Name, Colour, Edges] : Kinds)
      Edges.forEachPair([&](unsigned From, unsigned To) {
        writeEdge(From, To, Name, Colour, Unmarked.erase({From, To}));
      });
    for (const auto &[Ends, Name] : Unmarked)
      writeEdge(Ends.first, Ends.second, Name, "", true);
  }

  void writeEdge(unsigned From, unsigned To, const std::string &Name,
                 const char *Colour, bool Marked) {
    if (X.Events[From].is(Tag::Initial) || X.Events[To].is(Tag::Initial))
      return;
    if (Marked)
      Colour = "red";
    OS << "  e" << Number << "_" << From << " -> e" << Number << "_" << To
       << " [label=" << quoted(Name) << ", color=" << Colour
       << ", fontcolor=" << Colour << (Marked ? ", penwidth=2.5" : "")
       << "];\n";
  }

  llvm::raw_ostream &OS;
  const Drawing::Part &Part;
  const Execution &X;
  unsigned Number;
  int Top;
  unsigned NumBoxes = 0;
};
} // namespace

std::string tmlower::writeDot(const Drawing &Picture) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  OS << "digraph execution {\n"
        "  layout=neato; inputscale=72; splines=true; esep=\"+2\"; pad=0.3;\n"
        "  node [shape=plaintext, fontname=Helvetica, fontsize=12, "
        "height=0.25];\n"
        "  edge [fontname=Helvetica, fontsize=11, arrowsize=0.7];\n";
  int Top = 0;
  for (auto [Number, Part] : llvm::enumerate(Picture.Parts))
    Top += PartWriter(OS, Part, Number, Top).write();
  for (auto [From, To] : Picture.Pi)
    OS << "  e0_" << From << ":w -> e1_" << To
       << ":w [style=dashed, color=gray70, fontcolor=gray50, label=\"π\"];\n";
  OS << "}\n";
  return Text;
}
