// What an override of numpunct or of error_category writes is not undone.
// RUN: %{cxx} %s -o %t && env TMLOWER_METHOD=lock %t
#include <locale>
#include <system_error>

int Points, Messages;

struct Commas : std::numpunct<char> {
  char do_decimal_point() const override { return ++Points, ','; }
};
struct Category : std::error_category {
  const char *name() const noexcept override { return "own"; }
  std::string message(int) const override { return ++Messages, "failed"; }
} Own;

int main() {
  std::locale Locale(std::locale::classic(), new Commas);
  std::error_code Code(1, Own);
  Points = 0;
  atomic {
    std::use_facet<std::numpunct<char>>(Locale).decimal_point();
    (void)Code.message();
    __transaction_cancel;
  }
  return Points != 1 || Messages != 1;
}
