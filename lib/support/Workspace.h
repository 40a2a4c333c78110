// A temporary folder, and running other programs on the files in it.
#pragma once

#include <string>
#include <vector>

namespace tmlower {

/// Throws InputError where the folder or a file cannot be written.
class Workspace {
public:
  struct Exit {
    /// Negative if it could not start, crashed or ran out of time.
    int Status;
    /// The status, in words.
    std::string Cause;
    std::string Output, Errors;
    bool TimedOut;
  };

  Workspace();
  ~Workspace();
  Workspace(const Workspace &) = delete;

  std::string path(const std::string &Name) const {
    return Folder + "/" + Name;
  }
  /// Returns the file's path.
  std::string write(const std::string &Name, const std::string &Text) const;
  /// Looks for the program on the PATH. Zero \p Seconds is no limit.
  Exit run(const std::vector<std::string> &Command, unsigned Seconds = 0) const;

private:
  std::string Folder;
};

bool isInstalled(const std::string &Program);

} // namespace tmlower
