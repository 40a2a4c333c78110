#include "picture/Layout.h"

#include "picture/Grid.h"
#include "picture/Router.h"

#include "llvm/ADT/STLExtras.h"

#include <set>

using namespace tmlower;
using namespace tmlower::picture;
using Node = Layout::Node;
using Edge = Layout::Edge;

constexpr double FrameMargin = 7, LaneWidth = 13, ColumnGap = 60, PartGap = 44;

static std::string nameOf(size_t Part, unsigned Index) {
  return "e" + std::to_string(Part) + "_" + std::to_string(Index);
}

namespace {
/// Each source event has a lane beside its column, down which its π edges run.
struct Column {
  double Middle = 0, Width = 0;
  std::vector<unsigned> Lanes;
  /// -1 if they are on the left, and 1 on the right.
  int LaneSide = -1;
};

class Placer {
public:
  explicit Placer(const Drawing &Picture) : Picture(Picture) {
    for (const Drawing::Part &Each : Picture.Parts)
      Arrows.push_back(arrowsOf(Each));
    Cells = arrange(Picture, Arrows);
  }

  Layout run() {
    sizeColumns();
    chooseLaneSides();
    placeColumns();
    addCaption(Picture.Parts[0].Title, -52);
    for (auto [Thread, Each] : llvm::enumerate(Threads))
      addText(Node::Note, "thread " + std::to_string(Thread),
              {Each.Middle, -28});
    for (size_t Part = 0; Part < Picture.Parts.size(); ++Part)
      addEvents(Part);
    addPi();
    addArrows();
    // The title of the lower part is below it, where no π edge runs.
    if (Picture.Parts.size() > 1)
      addCaption(Picture.Parts[1].Title, (Bottom += 36) - 8);
    addLegend();
    std::ranges::sort(Result.Nodes, {}, [](const Node &Each) {
      return std::tie(Each.What, Each.Name);
    });
    return Result;
  }

private:
  const Execution &executionOf(size_t Part) const {
    return *Picture.Parts[Part].Shown;
  }

  void sizeColumns() {
    Threads.resize(Cells.Columns.size());
    for (const Drawing::Part &Part : Picture.Parts)
      for (auto [E, Label] : llvm::zip_equal(Part.Shown->Events, Part.Labels))
        if (E.Thread != Event::None)
          Threads[E.Thread].Width = std::max(
              Threads[E.Thread].Width, boxOfText(Label, EventSize).Width + 10);
    for (auto [From, To] : Picture.Pi)
      if (auto &Lanes = Threads[executionOf(0).Events[From].Thread].Lanes;
          !llvm::is_contained(Lanes, From))
        Lanes.push_back(From);
  }

  /// The side by which fewer arrows leave.
  void chooseLaneSides() {
    std::vector<int> Rightwards(Threads.size());
    for (auto [Part, Own] : llvm::enumerate(Arrows))
      for (const Arrow &Each : Own) {
        int A = executionOf(Part).Events[Each.From].Thread,
            B = executionOf(Part).Events[Each.To].Thread;
        int Way = Cells.Columns[A] < Cells.Columns[B] ? 1 : -1;
        Rightwards[A] += Way;
        Rightwards[B] -= Way;
      }
    for (auto [Each, Balance] : llvm::zip_equal(Threads, Rightwards))
      Each.LaneSide = Balance < 0 ? 1 : -1;
  }

  void placeColumns() {
    for (unsigned Number = 0; Number < Threads.size(); ++Number) {
      Column &Each =
          Threads[llvm::find(Cells.Columns, Number) - Cells.Columns.begin()];
      double Lanes = Each.Lanes.size() * LaneWidth,
             Own = Each.Width + 4 * FrameMargin;
      Right += Number > 0 ? ColumnGap : 0;
      Each.Middle = Right + (Each.LaneSide < 0 ? Lanes : 0) + Own / 2;
      Right += Lanes + Own;
    }
  }

  void addNode(Node::Kind What, std::string Text, const Box &Place) {
    Result.Nodes.push_back({What, "n" + std::to_string(Result.Nodes.size()),
                            std::move(Text), Place});
  }

  void addText(Node::Kind What, const std::string &Text, Point Centre) {
    Box Place = boxOfText(Text, What == Node::Title ? TitleSize : LabelSize);
    Place.Centre = Centre;
    addNode(What, Text, Place);
    Ways.addText(Place);
  }

  void addCaption(const std::string &Text, double Y) {
    addText(Node::Title, Text, {Right / 2, Y});
  }

  void addEvents(size_t Part) {
    const Execution &X = executionOf(Part);
    double Top = Part == 0 ? EventHeight / 2 : Bottom + PartGap + EventHeight;
    BetweenParts = Bottom + PartGap / 2;
    std::vector<Box> &Own = Boxes.emplace_back(X.size());
    for (auto [I, E] : llvm::enumerate(X.Events)) {
      if (E.Thread == Event::None)
        continue;
      const Column &In = Threads[E.Thread];
      Own[I] = {{In.Middle, Top + Cells.Rows[Part][I] * RowHeight},
                In.Width,
                EventHeight};
      Result.Nodes.push_back({Node::Event, nameOf(Part, I),
                              Picture.Parts[Part].Labels[I], Own[I]});
      Ways.addText(Own[I]);
      Bottom = std::max(Bottom, Own[I].Centre.Y + EventHeight);
    }
    addFrames(Part, &Event::Section, 2 * FrameMargin);
    addFrames(Part, &Event::Transaction, FrameMargin);
  }

  void addFrames(size_t Part, int Event::*Group, double Margin) {
    const Execution &X = executionOf(Part);
    std::map<std::pair<int, int>, std::vector<unsigned>> Members;
    for (auto [I, E] : llvm::enumerate(X.Events))
      if (E.*Group != Event::None)
        Members[{E.Thread, E.*Group}].push_back(I);
    for (const std::vector<unsigned> &Events :
         llvm::make_second_range(Members)) {
      Box Frame = Boxes[Part][Events.front()].grown(Margin);
      double Below = Boxes[Part][Events.back()].Centre.Y - Frame.Centre.Y;
      Frame.Centre.Y += Below / 2;
      Frame.Height += Below;
      addNode(Group == &Event::Section               ? Node::Section
              : X.Events[Events[0]].TransactionFails ? Node::FailedTransaction
                                                     : Node::Transaction,
              "", Frame);
      Ways.addFrame(Frame);
    }
  }

  void addPi() {
    constexpr double Radius = 6, OffCentre = 5;
    std::set<unsigned> Labelled;
    for (auto [From, To] : Picture.Pi) {
      const Column &In = Threads[executionOf(0).Events[From].Thread];
      double Lane = llvm::find(In.Lanes, From) - In.Lanes.begin() + 1;
      double Rim = In.Middle + In.LaneSide * (In.Width / 2 + 1),
             X = Rim + In.LaneSide * (2 * FrameMargin + Lane * LaneWidth - 4);
      // A level arrow would meet an event at its middle.
      Point Start{Rim, Boxes[0][From].Centre.Y + OffCentre},
          End{Rim, Boxes[1][To].Centre.Y - OffCentre};
      Point Upper{X, Start.Y}, Lower{X, End.Y}, Out{In.LaneSide * Radius, 0},
          Down{0, Radius};
      Edge &Made = Result.Edges.emplace_back(
          Edge{Edge::Pi,
               nameOf(0, From),
               nameOf(1, To),
               "",
               "#909090",
               {Curve::straight(Start, Upper - Out),
                {{Upper - Out, Upper, Upper, Upper + Down}},
                Curve::straight(Upper + Down, Lower - Down),
                {{Lower - Down, Lower, Lower, Lower - Out}},
                Curve::straight(Lower - Out, End)}});
      Ways.addLine({Start, Upper, Lower, End}, /*IsFaint=*/true);
      if (!Labelled.insert(From).second)
        continue;
      Made.Label = "π";
      Box Label = boxOfText(Made.Label, LabelSize);
      Label.Centre =
          Made.LabelAt = {X + In.LaneSide * LaneWidth / 2, BetweenParts};
      Ways.addText(Label);
    }
  }

  void addArrows() {
    size_t First = Result.Edges.size();
    for (auto [Part, Own] : llvm::enumerate(Arrows)) {
      const std::vector<Box> &At = Boxes[Part];
      // Short arrows, and those that go down, have first claim to be straight.
      // One that skips an event of its own column must bend anyway.
      std::ranges::sort(Own, {}, [&](const Arrow &Each) {
        Point Way = At[Each.To].Centre - At[Each.From].Centre;
        return std::tuple(Way.X == 0 && std::abs(Way.Y) > RowHeight,
                          Way.length(), -Way.Y, Each.From, Each.To);
      });
      for (const Arrow &Each : Own)
        Result.Edges.push_back({Each.IsMarked ? Edge::Marked : Edge::Plain,
                                nameOf(Part, Each.From),
                                nameOf(Part, Each.To),
                                Each.Label,
                                Each.Colour,
                                {Ways.route(At[Each.From], At[Each.To])}});
    }
    for (Edge &Each : llvm::drop_begin(Result.Edges, First)) {
      Each.LabelAt =
          Ways.placeLabel(Each.Path[0], boxOfText(Each.Label, LabelSize));
      Bottom = std::max(Bottom, Each.LabelAt.Y + LabelSize);
      for (Point On : Each.Path[0].flattened())
        Bottom = std::max(Bottom, On.Y);
    }
  }

  void addLegend() {
    constexpr double Width = 112, Height = 18, Gap = 10;
    std::vector<std::pair<Node::Kind, const char *>> Keys{
        {Node::Section, "critical section"},
        {Node::Transaction, "transaction"},
        {Node::FailedTransaction, "failed transaction"}};
    std::erase_if(Keys, [&](auto Key) {
      return std::ranges::count(Result.Nodes, Key.first, &Node::What) == 0;
    });
    for (auto [I, Key] : llvm::enumerate(Keys))
      addNode(Key.first, Key.second,
              {{Right / 2 + (I + 0.5 - Keys.size() / 2.0) * (Width + Gap),
                Bottom + Height + Gap},
               Width,
               Height});
  }

  const Drawing &Picture;
  std::vector<std::vector<Arrow>> Arrows;
  Grid Cells;
  std::vector<Column> Threads;
  /// By part and event.
  std::vector<std::vector<Box>> Boxes;
  double Right = 0, Bottom = 0, BetweenParts = 0;
  Router Ways;
  Layout Result;
};
} // namespace

Layout picture::layOut(const Drawing &Picture) { return Placer(Picture).run(); }
