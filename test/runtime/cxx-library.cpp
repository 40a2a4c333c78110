// The parts of both C++ libraries that are not in their headers.
// RUN: each-level %t %{cxx} -std=c++20 %s
// RUN: each-level %t.libcxx %{cxx} -std=c++20 -stdlib=libc++ %s
// RUN: with-restarts 1 %t && with-restarts 1 %t.libcxx
#include "Everyday.h"

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <complex>
#ifdef _LIBCPP_VERSION
#include <format>
#endif
#include <locale>
#include <string>
#include <system_error>

namespace {
struct Numbers {
  void step() {
    Text = std::to_string(Value + 1e30);
    Value = std::stoi(std::to_string(Value + 1), &Used) + int(std::stod("0.5"));
    try {
      std::stol("none" + Text);
    } catch (const std::invalid_argument &) {
      ++Refused;
    }
    *std::to_chars(Digits, Digits + 31, Value / 8.0).ptr = 0;
#ifndef _LIBCPP_VERSION
    std::from_chars(Digits, Digits + 31, Real);
#endif
    Real += std::abs(std::pow(std::complex<double>(Value, 1), 0.5));
  }
  std::string show() const {
    return Text + Digits + std::to_string(Real + Value + Used + Refused);
  }

  std::string Text;
  char Digits[32] = "";
  int Value = 0, Refused = 0;
  size_t Used = 0;
  double Real = 0;
};

struct Wide {
  void step() {
    Text += std::to_wstring(1e10 + Text.rfind(L'0') % 7);
    if (Text.size() > 100)
      Text.erase(0, 60).insert(3, 5, L'x');
  }
  std::wstring show() const { return Text; }

  std::wstring Text;
};

struct Sorted {
  void step() {
    Items[0] = Items[15] * 37 % 101 + 50;
    std::sort(Items, Items + 16);
  }
  std::string show() const { return {Items, Items + 16}; }

  short Items[16] = {};
};

struct System {
  void step() {
    Count += std::make_error_code(std::errc::io_error) == std::errc::io_error;
#ifdef _LIBCPP_VERSION
    Count += std::format("{:>4} {:.1f} {}", Count % 7, 0.5, true).size();
#endif
    Latest = std::out_of_range(Text);
    When = std::chrono::steady_clock::now();
    std::locale Current, Copy = Current;
    Text = std::make_error_code(std::errc(++Count % 30 + 1)).message() +
           std::use_facet<std::numpunct<char>>(Copy).decimal_point();
  }
  std::string show() const {
    return Text + Latest.what() + (When.time_since_epoch().count() ? "set" : "");
  }

  std::out_of_range Latest{""};
  std::chrono::steady_clock::time_point When;
  std::string Text;
  int Count = 0;
};
} // namespace

int main() {
  commitsAndRollsBack<Numbers>();
  commitsAndRollsBack<Wide>();
  commitsAndRollsBack<Sorted>();
  commitsAndRollsBack<System>();
}
