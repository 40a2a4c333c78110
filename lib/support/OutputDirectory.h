// Writes the files of one result, all of them or none.
#pragma once

#include <string>
#include <vector>

namespace tmlower {

class OutputDirectory {
public:
  /// Creates \p Path, and throws InputError at once if it cannot be written.
  explicit OutputDirectory(std::string Path);
  /// Removes whatever was added and not committed.
  ~OutputDirectory();
  OutputDirectory(const OutputDirectory &) = delete;

  /// \p Name may come from a user's file: it is made into a plain file name.
  void add(const std::string &Name, const std::string &Contents);
  /// Has commit() delete the old files whose whole names match this regular
  /// expression.
  void removeStale(const std::string &Pattern);
  /// Gives the added files their real names.
  void commit();

private:
  std::string pathOf(const std::string &Name) const;

  std::string Path;
  std::vector<std::pair<std::string, std::string>> TemporaryAndFinal;
  std::vector<std::string> Stale;
};

} // namespace tmlower
