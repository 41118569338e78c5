#pragma once

#include <stdexcept>
#include <string>

namespace sightline {

/// Bad input or usage, as opposed to a bug. The message reads "subject: cause", where the subject is a file or a flag.
class InputError : public std::runtime_error {
 public:
  InputError(const std::string& subject, const std::string& cause) : std::runtime_error(subject + ": " + cause) {}
};

/// Unwinds a job whose `Progress` was told to stop.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("cancelled") {}
};

}  // namespace sightline
