// Finds model files, on disk or among the shipped ones.
#pragma once

#include "support/SourceText.h"

#include <optional>

namespace tmlower::cat {

struct ModelFile {
  SourceText Source;
  bool Shipped;
};

/// \p Name is relative to the folder of shipped models.
std::optional<ModelFile> shippedFile(const std::string &Name);

/// herd's versions of these compute the co that is built in here, so ours are
/// used even for a model that sits in herd's library.
inline bool isCoherenceFile(const std::string &Name) {
  return Name == "cos.cat" || Name == "cos-opt.cat";
}

ModelFile resolveInclude(const ModelFile &From, const std::string &Name,
                         const SourcePosition &Where);

} // namespace tmlower::cat
