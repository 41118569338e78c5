#pragma once

#include <string>
#include <vector>

#include "tests/support/scratch_folder.h"

namespace sightline::test {

struct Outcome {
  int status = 0;  ///< the exit status, or 128 plus the signal that ended the program
  std::string out;
  std::string err;
};

/// A running program, started without a shell. It is killed if it outlives this object.
class Process {
 public:
  explicit Process(std::vector<std::string> words);
  ~Process();

  int id() const { return id_; }
  Outcome wait();

 private:
  ScratchFolder streams_;
  int id_ = 0;
};

std::string sightlineExecutable();
Outcome runSightline(std::vector<std::string> arguments);

}  // namespace sightline::test
