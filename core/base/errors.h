#pragma once

#include <stdexcept>

namespace aerofuse {

/// The user's data or settings cannot be used. The message names the cause and the remedy.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A file could not be read or written. The message names the file.
class FileError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A calculation broke down on data that passed the checks.
class NumericalError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

class Cancelled : public std::runtime_error {
public:
    Cancelled() : std::runtime_error("Cancelled.") {}
};

} // namespace aerofuse
