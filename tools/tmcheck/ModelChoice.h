// Which model "run" takes for a test. Each is loaded once, from any thread.
#pragma once

#include "cat/Model.h"
#include "litmus/Test.h"

#include <map>
#include <mutex>

namespace tmlower {

class ModelChoice {
public:
  /// With no \p Names, each test has its default. Throws InputError at once if
  /// a model does not load.
  ModelChoice(std::vector<std::string> Names, const std::string &FirstTest,
              const Architecture *Preferred);

  const Architecture *preferred() const { return Preferred; }
  const cat::Model &forTest(const litmus::Test &Run, size_t Column);
  const cat::Model &load(const std::string &Name, const Architecture *For);

private:
  std::vector<std::string> Names;
  const Architecture *Preferred;
  std::mutex Guard;
  std::map<std::pair<std::string, const Architecture *>, cat::Model> Loaded;
};

} // namespace tmlower
