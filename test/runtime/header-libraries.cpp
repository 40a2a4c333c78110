// fmt, nlohmann-json and Eigen, as Debian ships them.
// RUN: %{cxx} -std=c++17 -O0 -pthread -DFMT_HEADER_ONLY -isystem /usr/include/eigen3 -I %S/Inputs/suite %s -o %t
// RUN: every-method %t
#include "Everyday.h"

#include <Eigen/Core>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace {
struct State {
  void step() {
    auto Tree = nlohmann::json::parse(Text);
    Eigen::MatrixXd Shear = Eigen::MatrixXd::Identity(9, 9);
    Shear(0, 1) = 0.5;
    Product = Product * Shear;
    Tree["sum"] = Product.sum();
    Tree["shown"] = fmt::format("{:>9.2f} {:L} {}", Product(0, 1), 1000, Tree.size());
    Text = Tree.dump();
  }
  std::string show() const { return Text; }

  std::string Text = "{}";
  Eigen::MatrixXd Product = Eigen::MatrixXd::Identity(9, 9);
};
} // namespace

int main() {
  static State Shared;
  try {
    atomic_cancel {
      Shared.Text = "{\"a\": ]";
      Shared.step();
    }
  } catch (const nlohmann::json::parse_error &Error) {
    REQUIRE(Error.byte == 7 && Shared.Text == "{}");
    commitsAndRollsBack<State>();
    return 0;
  }
  return 1;
}
